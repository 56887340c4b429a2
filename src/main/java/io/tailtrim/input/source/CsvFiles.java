package io.tailtrim.input.source;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** CSV or TSV files that share a layout. The header is that of the first. */
record CsvFiles(Storage storage, SourceEncoding encoding, Layout layout, List<String> header)
    implements TextFiles {

  static CsvFiles of(
      Storage storage, FileSet files, DataFile first, SourceOptions options, Origin origin)
      throws IOException {
    CsvOptions given = CsvOptions.of(options);
    byte[] head = storage.head(first, LayoutGuess.HEAD_BYTES);
    if (given.charset() == null
        && ForeignFormats.isBinary(
            Arrays.copyOf(head, Math.min(head.length, FileFormat.HEAD_BYTES)))) {
      throw new UsageException(
          first.name()
              + " is not CSV, JSON Lines, Parquet or ORC. Export it as one of them, or give --format or --encoding.");
    }
    SourceEncoding encoding = SourceEncoding.of(storage, files, head, given.charset(), origin);
    Layout layout =
        LayoutGuess.of(
            Encodings.decode(head, encoding.charset()),
            head.length < LayoutGuess.HEAD_BYTES,
            given);
    layout.describe(origin, given);
    try (CsvRows rows =
        new CsvRows(new CsvFiles(storage, encoding, layout, List.of()), Split.whole(first))) {
      return new CsvFiles(storage, encoding, layout, checked(rows.names(), first, layout));
    }
  }

  private static List<String> checked(List<String> names, DataFile first, Layout layout) {
    if (names.isEmpty()) {
      throw new DataException(
          first.name()
              + " has no header line"
              + (layout.skipLines() > 0
                  ? " below the skipped lines. Lower --skip-lines."
                  : ". Give a file with a header and rows."));
    } else if (names.size() == 1) {
      throw new DataException(
          "%s seems to have the single column %s. Say what separates its fields with --delimiter."
              .formatted(first.name(), Failures.quote(names.get(0))));
    }
    return List.copyOf(names);
  }

  @Override
  public Cursor open(Split split) {
    return new CsvRows(this, split);
  }

  @Override
  public boolean canDivide(DataFile file) throws IOException {
    return !layout.multiLine() && encoding.allowsSplitting(storage, file);
  }
}
