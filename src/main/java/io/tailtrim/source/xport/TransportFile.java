package io.tailtrim.source.xport;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.sas.SasCell;
import io.tailtrim.source.stored.RecordCursor;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.util.List;

/** A transport file of one data set, whose rows tasks share out by number. */
record TransportFile(
    FileContent content,
    TextDecoder characters,
    List<Variable> variables,
    List<SasCell> cells,
    long rowsAt,
    int rowBytes,
    long rows)
    implements StoredFile {

  @Override
  public int parts(long partBytes) {
    return StoredFile.evenParts(content, rows * rowBytes, partBytes);
  }

  @Override
  public RecordCursor open(int part, int parts, int[] wanted) throws IOException {
    return new TransportRecords(this, rows * part / parts, rows * (part + 1) / parts);
  }
}
