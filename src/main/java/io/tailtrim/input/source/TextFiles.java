package io.tailtrim.input.source;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What a task needs to read any part of a text source. */
record TextFiles(Storage storage, Layout layout, List<String> header) implements Serializable {

  Charset charset(DataFile file) throws IOException {
    return Encodings.declared(storage.head(file, 4))
        .orElseGet(() -> Charset.forName(layout.encoding()));
  }

  /** The names of a file's fields, taken from a tokenizer at its start; none if it is blank. */
  static List<String> readNames(Tokenizer records, Layout layout) throws IOException {
    records.skipPreamble(layout.skipLines());
    if (!records.next()) {
      return List.of();
    }
    List<String> names = new ArrayList<>(records.fields());
    if (layout.rowNames()) {
      names.add(0, "");
    }
    names.addAll(Collections.nCopies(Math.max(0, layout.trailingFields()), ""));
    for (int i = layout.trailingFields();
        i < 0 && names.size() > 1 && names.get(names.size() - 1).isEmpty();
        i++) {
      names.remove(names.size() - 1);
    }
    return names;
  }
}
