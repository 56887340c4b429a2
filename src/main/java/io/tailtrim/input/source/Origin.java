package io.tailtrim.input.source;

import io.tailtrim.result.Provenance;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Collects a source's provenance while its form is worked out. */
final class Origin {
  private final SourceOptions options;
  private final FileSet fileSet;
  private final Map<String, String> settled;
  private final Set<String> notes = new LinkedHashSet<>();

  /** The files are null for a source that is not plain files. */
  Origin(SourceOptions options, FileSet fileSet) {
    this.options = options;
    this.fileSet = fileSet;
    this.settled = options.given();
  }

  /** Records the value that an option took, unless the user gave one. */
  void settle(String key, String value) {
    settled.putIfAbsent(key, value);
  }

  void note(String note) {
    notes.add(note);
  }

  Provenance provenance() {
    Secrets secrets = options.secrets();
    boolean files = fileSet != null;
    return new Provenance(
        settled.getOrDefault("input", settled.getOrDefault("table", options.format())),
        new LinkedHashMap<>(settled),
        secrets.maskValues(options.readOptions()),
        files ? Long.valueOf(fileSet.files().size()) : null,
        files ? Long.valueOf(fileSet.bytes()) : null,
        files ? fileSet.modified().toString() : null,
        notes.stream().map(secrets::mask).toList());
  }
}
