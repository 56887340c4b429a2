package io.tailtrim.input.source.sas;

import io.tailtrim.input.source.file.Content;
import io.tailtrim.input.source.stored.Characters;
import io.tailtrim.input.source.stored.Records;
import io.tailtrim.input.source.stored.StoredFile;
import io.tailtrim.input.source.stored.Variable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * A .sas7bdat file. One task reads it, since only a count of all its rows shows that none is lost.
 *
 * @param compression that of the rows that are marked as compressed, if any are
 * @param rows without the deleted ones
 */
record SasFile(
    Content content,
    Layout layout,
    Characters characters,
    List<Variable> variables,
    List<Cell> cells,
    RowCompression compression,
    Start start,
    int rowBytes,
    long rows)
    implements StoredFile {

  /** The first place after the dictionary, where rows may begin. */
  record Start(long page, int subheader) implements Serializable {}

  @Override
  public Records open(int part, int parts, int[] wanted) throws IOException {
    return new SasRecords(this);
  }
}
