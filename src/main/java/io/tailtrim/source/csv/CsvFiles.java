package io.tailtrim.source.csv;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.ForeignFormats;
import io.tailtrim.source.file.SourceEncoding;
import io.tailtrim.source.file.SourceLog;
import io.tailtrim.source.file.Storage;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.TextFiles;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** CSV or TSV files that share a dialect. The header is that of the first. */
public record CsvFiles(
    Storage storage, SourceEncoding encoding, Dialect dialect, List<String> header)
    implements TextFiles {

  public static CsvFiles of(
      Storage storage, FileSet files, DataFile first, SourceOptions options, SourceLog log)
      throws IOException {
    CsvOptions given = CsvOptions.of(options);
    byte[] head = storage.head(first, SourceEncoding.HEAD_BYTES);
    if (given.charset() == null
        && ForeignFormats.isBinary(
            Arrays.copyOf(head, Math.min(head.length, FileFormat.HEAD_BYTES)))) {
      throw new UsageException(
          first.name()
              + " is not CSV, JSON Lines, Parquet or ORC. Export it as one of them, or give --format or --encoding.");
    }
    SourceEncoding encoding = SourceEncoding.of(storage, files, head, given.charset(), log);
    Dialect dialect =
        DialectGuess.of(
            Encodings.decode(head, encoding.charset()),
            head.length < SourceEncoding.HEAD_BYTES,
            given);
    dialect.describe(log, given);
    try (CsvRows rows =
        new CsvRows(new CsvFiles(storage, encoding, dialect, List.of()), FileRange.whole(first))) {
      return new CsvFiles(storage, encoding, dialect, checked(rows.names(), first, dialect));
    }
  }

  private static List<String> checked(List<String> names, DataFile first, Dialect dialect) {
    if (names.isEmpty()) {
      throw new DataException(
          first.name()
              + " has no header line"
              + (dialect.skipLines() > 0
                  ? " below the skipped lines. Lower --skip-lines."
                  : ". Give a file with a header and rows."));
    } else if (names.size() == 1) {
      throw new DataException(
          "%s seems to have the single column %s. Say what separates its fields with --delimiter."
              .formatted(first.name(), SourceFailures.quote(names.get(0))));
    }
    return List.copyOf(names);
  }

  @Override
  public RowCursor open(FileRange split) {
    return new CsvRows(this, split);
  }

  @Override
  public boolean canDivide(DataFile file) throws IOException {
    return !dialect.multiLine() && encoding.allowsSplitting(storage, file);
  }
}
