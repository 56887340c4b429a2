package io.tailtrim.input.source;

import io.tailtrim.result.Provenance;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Collects a source's provenance while its form is worked out. */
final class Origin {
  private final SourceOptions options;
  private final Listing listing;
  private final Map<String, String> settled;
  private final Set<String> notes = new LinkedHashSet<>();

  /** The listing is null for a source that is not plain files. */
  Origin(SourceOptions options, Listing listing) {
    this.options = options;
    this.listing = listing;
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
    boolean files = listing != null;
    return new Provenance(
        settled.getOrDefault("input", settled.getOrDefault("table", options.format())),
        new LinkedHashMap<>(settled),
        secrets.maskValues(options.readOptions()),
        files ? Long.valueOf(listing.files().size()) : null,
        files ? Long.valueOf(listing.bytes()) : null,
        files ? listing.modified().toString() : null,
        notes.stream().map(secrets::mask).toList());
  }
}
