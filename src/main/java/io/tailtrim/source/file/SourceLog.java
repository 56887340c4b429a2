package io.tailtrim.source.file;

import io.tailtrim.result.Provenance;
import io.tailtrim.source.Secrets;
import io.tailtrim.source.SourceOptions;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Collects a source's provenance while its form is worked out. */
public final class SourceLog {
  private final SourceOptions options;
  private final FileSet fileSet;
  private final Map<String, String> settled;
  private final Set<String> notes = new LinkedHashSet<>();

  /** The files are null for a source that is not plain files. */
  public SourceLog(SourceOptions options, FileSet fileSet) {
    this.options = options;
    this.fileSet = fileSet;
    this.settled = options.given();
    if (fileSet != null && fileSet.uncommitted() > 0) {
      note(
          "Files left out because the stream that writes here has not committed them: "
              + fileSet.uncommitted()
              + ".");
    }
  }

  /** Records the value that an option took, unless the user gave one. */
  public void settle(String key, String value) {
    settled.putIfAbsent(key, value);
  }

  public void note(String note) {
    notes.add(note);
  }

  public Provenance provenance() {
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
