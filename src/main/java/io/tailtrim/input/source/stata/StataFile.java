package io.tailtrim.input.source.stata;

import io.tailtrim.input.source.file.Content;
import io.tailtrim.input.source.stored.Characters;
import io.tailtrim.input.source.stored.Records;
import io.tailtrim.input.source.stored.StoredFile;
import io.tailtrim.input.source.stored.Variable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;

/** A .dta file. Its records have one width, so that tasks can share them out by number. */
record StataFile(
    Content content,
    Release release,
    boolean bigEndian,
    Characters characters,
    List<Variable> variables,
    List<Slot> slots,
    long recordsAt,
    long records)
    implements StoredFile {
  static final String BEFORE_LONG_STRINGS = "</data><strls>";

  ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  int width() {
    Slot last = slots.get(slots.size() - 1);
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
  public Records open(int part, int parts, int[] wanted) throws IOException {
    return new StataRecords(this, records * part / parts, records * (part + 1) / parts, wanted);
  }
}
