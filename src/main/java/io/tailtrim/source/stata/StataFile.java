package io.tailtrim.source.stata;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.RecordCursor;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;

/** A .dta file. Its records have one width, so that tasks can share them out by number. */
record StataFile(
    FileContent content,
    StataRelease release,
    boolean bigEndian,
    TextDecoder characters,
    List<Variable> variables,
    List<VariableSlot> slots,
    long recordsAt,
    long records)
    implements StoredFile {
  static final String BEFORE_LONG_STRINGS = "</data><strls>";

  ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  int width() {
    VariableSlot last = slots.get(slots.size() - 1);
    return last.offset() + last.width();
  }

  long longStringsAt() {
    return recordsAt + records * width() + BEFORE_LONG_STRINGS.length();
  }

  @Override
  public int parts(long partBytes) {
    return StoredFile.evenParts(content, records * width(), partBytes);
  }

  @Override
  public RecordCursor open(int part, int parts, int[] wanted) throws IOException {
    return new StataRecords(this, records * part / parts, records * (part + 1) / parts, wanted);
  }
}
