package io.tailtrim.source;

import io.tailtrim.UsageException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Which rows to read and how. A null means that the option was not given. */
public record SourceOptions(
    String input,
    String table,
    String format,
    Map<String, String> readOptions,
    String delimiter,
    String encoding,
    String decimal,
    String thousands,
    Integer skipLines,
    String sheet,
    MissingValues missing) {

  public SourceOptions {
    format = format == null ? null : format.strip();
    readOptions = readOptions == null ? Map.of() : readOptions;
  }

  /** The value of a read option, whose keys ignore letter case as in Spark; null if absent. */
  public String readOption(String key) {
    for (Map.Entry<String, String> option : readOptions.entrySet()) {
      if (option.getKey().equalsIgnoreCase(key)) {
        return option.getValue();
      }
    }
    return null;
  }

  /** A read option that is true or false, or null if it was not given. */
  public Boolean flag(String key) {
    String value = readOption(key);
    if (value != null && !value.matches("(?i)true|false")) {
      throw new UsageException(
          "--read-option %s=%s is not known. Give true or false.".formatted(key, value));
    }
    return value == null ? null : Boolean.valueOf(value);
  }

  /** The value of {@code --skip-lines}, or null. A negative one is refused. */
  public Integer linesToSkip() {
    if (skipLines != null && skipLines < 0) {
      throw new UsageException("--skip-lines is " + skipLines + ". Give 0 or more.");
    }
    return skipLines;
  }

  /** Refuses options, named by their job-file keys, that would have no effect on the source. */
  public void refuse(String source, String... keys) {
    for (String key : keys) {
      if (given().containsKey(key)) {
        throw new UsageException(
            "--%s applies to CSV and TSV files, not to %s. Leave it out.".formatted(key, source));
      }
    }
  }

  public void refuseOtherReadOptions(String source, List<String> keys) {
    for (String key : readOptions.keySet()) {
      // A key with a dot is a setting of the file system.
      if (!key.contains(".") && keys.stream().noneMatch(key::equalsIgnoreCase)) {
        throw new UsageException(
            "--read-option %s does not apply to %s, which take %s."
                .formatted(key, source, keys.isEmpty() ? "none" : String.join(", ", keys)));
      }
    }
  }

  public Secrets secrets() {
    return Secrets.of(readOptions, input);
  }

  /** The options that were given, under their job-file keys. */
  public Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    given.put("input", secrets().mask(input));
    given.put("table", table);
    given.put("format", format);
    given.put("sheet", sheet);
    given.put("delimiter", delimiter);
    given.put("encoding", encoding);
    given.put("decimal", decimal);
    given.put("thousands", thousands);
    given.put("skip-lines", skipLines == null ? null : skipLines.toString());
    given.values().removeIf(Objects::isNull);
    return given;
  }

  @Override
  public String toString() {
    return given().toString();
  }
}
