package io.tailtrim.source.stata;

import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.RecordCursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** A range of a file's records. */
final class StataRecords implements RecordCursor {
  private final StataFile file;
  private final ByteInput in;
  private final ByteBuffer record;
  private final List<VariableSlot> longSlots;
  private final long end;
  private long next;
  private LongStrings longStrings;

  StataRecords(StataFile file, long start, long end, int[] wanted) throws IOException {
    this.file = file;
    this.end = end;
    next = start;
    record = ByteBuffer.allocate(file.width()).order(file.order());
    longSlots =
        IntStream.of(wanted)
            .mapToObj(file.slots()::get)
            .filter(slot -> slot.kind() == VariableSlot.Kind.LONG_STRING)
            .toList();
    in = new ByteInput(file.content(), file.recordsAt() + start * file.width(), file.order());
  }

  @Override
  public boolean next() throws IOException {
    if (next == end) {
      return false;
    }
    if (!longSlots.isEmpty() && (longStrings == null || longStrings.end() == next)) {
      longStrings = new LongStrings(file, longSlots, next, end);
    }
    in.fill(record.array(), record.capacity());
    next++;
    return true;
  }

  @Override
  public double number(int variable) {
    return file.slots().get(variable).number(record);
  }

  @Override
  public String text(int variable) {
    VariableSlot slot = file.slots().get(variable);
    return slot.kind() == VariableSlot.Kind.LONG_STRING
        ? longStrings.text(record.array(), slot)
        : file.characters().decode(record.array(), slot.offset(), slot.width());
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
