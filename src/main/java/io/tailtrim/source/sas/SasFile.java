package io.tailtrim.source.sas;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.RecordCursor;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * A .sas7bdat file. One task reads it, since only a count of all its rows shows that none is lost.
 *
 * @param compression the method used for any rows that are marked as compressed
 * @param rows the number of rows that are not deleted
 */
record SasFile(
    FileContent content,
    SasLayout layout,
    TextDecoder characters,
    List<Variable> variables,
    List<SasCell> cells,
    RowCompression compression,
    Start start,
    int rowBytes,
    long rows)
    implements StoredFile {

  /** The first place after the dictionary, where rows may begin. */
  record Start(long page, int subheader) implements Serializable {}

  @Override
  public RecordCursor open(int part, int parts, int[] wanted) throws IOException {
    return new SasRecords(this);
  }
}
