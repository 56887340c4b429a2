package io.tailtrim.input.source;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Files of JSON objects: one a line, spread over lines, or in arrays. Spark's reader is not used
 * because it silently drops whatever follows the first value of a line, and reads everything twice.
 *
 * @param header the keys met in the head of the source
 * @param linesAreRows whether the head has one object on each line
 */
record JsonFiles(
    Storage storage, SourceEncoding encoding, List<String> header, boolean linesAreRows)
    implements TextFiles {
  private static final int HEAD_CELLS = 100_000;

  static JsonFiles of(
      Storage storage, FileSet files, DataFile first, SourceOptions options, Origin origin)
      throws IOException {
    options.refuse("JSON", "delimiter", "skip-lines");
    options.refuseOtherReadOptions("JSON files", List.of("multiLine", "dateFormat"));
    byte[] head = storage.head(first, LayoutGuess.HEAD_BYTES);
    SourceEncoding encoding =
        SourceEncoding.of(
            storage,
            files,
            head,
            options.encoding() == null ? null : Encodings.named(options.encoding()),
            origin);
    boolean linesAreRows =
        !Boolean.parseBoolean(options.readOption("multiLine"))
            && Encodings.decode(head, encoding.charset())
                .lines()
                .allMatch(line -> line.isBlank() || JsonRows.startsRow(line));
    List<String> keys = new JsonFiles(storage, encoding, List.of(), false).keys(files);
    return new JsonFiles(storage, encoding, keys, linesAreRows);
  }

  private List<String> keys(FileSet files) {
    Set<String> keys = new LinkedHashSet<>();
    int cells = 0;
    for (DataFile file : files.first(Head.FILES)) {
      try (JsonRows rows = new JsonRows(this, Split.whole(file))) {
        while (cells < HEAD_CELLS && rows.next()) {
          keys.addAll(rows.keys());
          cells += rows.keys().size() + 1;
        }
      }
    }
    return List.copyOf(keys);
  }

  @Override
  public Cursor open(Split split) {
    return new JsonRows(this, split);
  }

  @Override
  public boolean canDivide(DataFile file) throws IOException {
    return linesAreRows && encoding.allowsSplitting(storage, file);
  }
}
