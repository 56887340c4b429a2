package io.tailtrim.source.spss;

import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.RecordCursor;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A .sav or .zsav file.
 *
 * @param bias what is added to a small whole number to make its one-byte code
 * @param cases negative if the file does not say
 * @param weight the variable that the file is weighted by, or null
 */
record SpssFile(
    FileContent content,
    boolean bigEndian,
    TextDecoder characters,
    List<Variable> variables,
    List<SpssVariable> stored,
    Compression compression,
    double bias,
    long casesAt,
    int caseBytes,
    long cases,
    String weight)
    implements StoredFile {

  enum Compression {
    NONE,
    BYTECODE,
    ZLIB
  }

  ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  @Override
  public RecordCursor open(int part, int parts, int[] wanted) throws IOException {
    return new SpssRecords(this);
  }

  @Override
  public List<String> notes() {
    return weight == null
        ? List.of()
        : List.of(
            "SPSS weights this file by %s. Here only --weights does that."
                .formatted(SourceFailures.quote(weight)));
  }
}
