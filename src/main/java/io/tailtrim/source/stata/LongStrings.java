package io.tailtrim.source.stata;

import io.tailtrim.source.stored.ByteInput;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The strL values of a stretch of records. They stand after all the records, and each is named by
 * the variable and the record that first held it.
 */
final class LongStrings {
  private static final int MOST_REFERENCES = 250_000;
  private static final Reference EMPTY = new Reference(0, 0);

  private record Reference(long variable, long record) {}

  private final StataFile file;
  private final Map<Reference, String> texts = new HashMap<>(Map.of(EMPTY, ""));
  private long end;

  /** Loads the strings of the records from {@code start}, for as many as memory allows. */
  LongStrings(StataFile file, List<VariableSlot> slots, long start, long limit) throws IOException {
    this.file = file;
    Set<Reference> wanted = new HashSet<>();
    byte[] record = new byte[file.width()];
    try (ByteInput in =
        new ByteInput(file.content(), file.recordsAt() + start * record.length, file.order())) {
      for (end = start; end < limit && wanted.size() < MOST_REFERENCES; end++) {
        in.fill(record, record.length);
        slots.forEach(slot -> wanted.add(reference(record, slot)));
      }
      wanted.remove(EMPTY);
      in.skip(file.longStringsAt() - in.position());
      collect(in, wanted);
    }
  }

  private void collect(ByteInput in, Set<Reference> wanted) throws IOException {
    while (!wanted.isEmpty()) {
      if (!SectionTags.another(in, "GSO", "</strls>")) {
        throw in.damaged("a row refers to a long string that it does not hold");
      }
      Reference reference =
          new Reference(in.unsigned(4), in.unsigned(file.release().recordNumber()));
      in.skip(1); // Whether it is text or binary.
      long length = in.unsigned(4);
      if (wanted.remove(reference)) {
        texts.put(reference, file.characters().decode(in.bytes(length)));
      } else {
        in.skip(length);
      }
    }
  }

  private Reference reference(byte[] record, VariableSlot slot) {
    int first = file.release().referenceVariable();
    return new Reference(
        ByteInput.unsigned(record, slot.offset(), first, file.order()),
        ByteInput.unsigned(record, slot.offset() + first, slot.width() - first, file.order()));
  }

  /** The first record that is not covered. */
  long end() {
    return end;
  }

  String text(byte[] record, VariableSlot slot) {
    return texts.get(reference(record, slot));
  }
}
