package io.tailtrim.result;

import java.util.List;
import java.util.Map;

/**
 * Where the rows came from. Holds no password or token.
 *
 * @param source the path, table or format, to show to a reader
 * @param options the job-file keys that read the same rows again, guessed ones included
 * @param readOptions the values of {@code --read-option}, secrets masked
 * @param files how many files were read; null, like the next two, where the source is not files
 * @param modified the latest change to any of them, in ISO 8601
 * @param notes what was guessed, each with the option that overrides it
 */
public record Provenance(
    String source,
    Map<String, String> options,
    Map<String, String> readOptions,
    Long files,
    Long bytes,
    String modified,
    List<String> notes) {}
