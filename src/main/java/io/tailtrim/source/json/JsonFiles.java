package io.tailtrim.source.json;

import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.SourceEncoding;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.TextFiles;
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
public record JsonFiles(
    Storage storage, SourceEncoding encoding, List<String> header, boolean linesAreRows)
    implements TextFiles {
  private static final int HEAD_CELLS = 100_000;

  public static JsonFiles of(
      Storage storage, FileSet files, DataFile first, SourceOptions options, SourceLog log)
      throws IOException {
    options.refuse("JSON", "delimiter", "skip-lines");
    options.refuseOtherReadOptions(
        "JSON files", List.of("multiLine", "dateFormat", "swappedDates"));
    byte[] head = storage.head(first, SourceEncoding.HEAD_BYTES);
    SourceEncoding encoding =
        SourceEncoding.of(
            storage,
            files,
            head,
            options.encoding() == null ? null : Encodings.named(options.encoding()),
            log);
    boolean linesAreRows =
        !Boolean.TRUE.equals(options.flag("multiLine"))
            && Encodings.decode(head, encoding.charset())
                .lines()
                .allMatch(line -> line.isBlank() || JsonRows.startsRow(line));
    List<String> keys = new JsonFiles(storage, encoding, List.of(), false).keys(files);
    return new JsonFiles(storage, encoding, keys, linesAreRows);
  }

  private List<String> keys(FileSet files) {
    Set<String> keys = new LinkedHashSet<>();
    int cells = 0;
    for (DataFile file : files.first(HEAD_FILES)) {
      try (JsonRows rows = new JsonRows(this, FileRange.whole(file))) {
        while (cells < HEAD_CELLS && rows.next()) {
          keys.addAll(rows.keys());
          cells += rows.keys().size() + 1;
        }
      }
    }
    return List.copyOf(keys);
  }

  @Override
  public RowCursor open(FileRange split) {
    return new JsonRows(this, split);
  }

  @Override
  public boolean canDivide(DataFile file) throws IOException {
    return linesAreRows && encoding.allowsSplitting(storage, file);
  }
}
