package io.tailtrim.input.source.xport;

import io.tailtrim.input.source.file.Content;
import io.tailtrim.input.source.sas.Cell;
import io.tailtrim.input.source.stored.Characters;
import io.tailtrim.input.source.stored.Records;
import io.tailtrim.input.source.stored.StoredFile;
import io.tailtrim.input.source.stored.Variable;
import java.io.IOException;
import java.util.List;

/** A transport file of one data set, whose rows tasks share out by number. */
record TransportFile(
    Content content,
    Characters characters,
    List<Variable> variables,
    List<Cell> cells,
    long rowsAt,
    int rowBytes,
    long rows)
    implements StoredFile {

  @Override
  public int parts(long partBytes) {
    return StoredFile.evenParts(content, rows * rowBytes, partBytes);
  }

  @Override
  public Records open(int part, int parts, int[] wanted) throws IOException {
    return new TransportRecords(this, rows * part / parts, rows * (part + 1) / parts);
  }
}
