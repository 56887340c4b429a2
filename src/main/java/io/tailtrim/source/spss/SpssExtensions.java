package io.tailtrim.source.spss;

import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.stored.ByteInput;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The optional records of a dictionary: long names, long strings and the encoding. */
final class SpssExtensions {
  private static final int MACHINE = 3;
  private static final int LONG_NAMES = 13;
  private static final int VERY_LONG_STRINGS = 14;
  private static final int CASES = 16;
  private static final int ENCODING = 20;
  private static final int LONG_STRING_LABELS = 21;
  private static final int LONG_STRING_MISSING = 22;
  private static final Set<Integer> NEEDED =
      Set.of(
          MACHINE,
          LONG_NAMES,
          VERY_LONG_STRINGS,
          CASES,
          ENCODING,
          LONG_STRING_LABELS,
          LONG_STRING_MISSING);
  private static final int BYTES_PER_SEGMENT = 252;

  private final ByteInput in;
  private final Map<Integer, ByteBuffer> records = new HashMap<>();
  private final Map<String, SpssVariable> byName = new HashMap<>();

  SpssExtensions(ByteInput in) {
    this.in = in;
  }

  void read() throws IOException {
    int subtype = in.int32();
    long length = in.unsigned(4) * in.unsigned(4);
    if (NEEDED.contains(subtype)) {
      records.put(subtype, in.buffer(length));
    } else {
      in.skip(length);
    }
  }

  /** The name of the text's encoding, or null if the file does not say. */
  String encoding() {
    if (records.containsKey(ENCODING)) {
      return FileFormat.latin1(record(ENCODING).array()).strip();
    }
    return record(MACHINE).capacity() == 32 ? "cp" + record(MACHINE).getInt(28) : null;
  }

  /** The number of cases, which is negative if the file does not say. */
  long cases() {
    return record(CASES).capacity() == 16 ? record(CASES).getLong(8) : -1;
  }

  /**
   * Gives the variables their long names and labels, and removes those that only continue a very
   * long string.
   */
  void applyTo(List<SpssVariable> variables) {
    variables.forEach(variable -> byName.putIfAbsent(key(variable.shortName), variable));
    try {
      pairs(
          VERY_LONG_STRINGS,
          (first, width) -> join(variables, first, Integer.parseInt(width.trim())));
      pairs(
          LONG_NAMES,
          (variable, name) -> variable.name = name.getBytes(StandardCharsets.ISO_8859_1));
      variables.forEach(variable -> byName.put(key(variable.name), variable));
      readLongStringLabels(record(LONG_STRING_LABELS));
      readLongStringMissing(record(LONG_STRING_MISSING));
    } catch (BufferUnderflowException | IndexOutOfBoundsException | NumberFormatException e) {
      throw in.damaged("its description of long strings is not valid");
    }
  }

  private static void join(List<SpssVariable> variables, SpssVariable first, int width) {
    int at = variables.indexOf(first);
    for (int covered = BYTES_PER_SEGMENT; covered < width; covered += BYTES_PER_SEGMENT) {
      first.segments.addAll(variables.remove(at + 1).segments);
    }
  }

  private void pairs(int subtype, BiConsumer<SpssVariable, String> action) {
    for (String pair : FileFormat.latin1(record(subtype).array()).split("\t", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length == 2) {
        action.accept(named(sides[0].getBytes(StandardCharsets.ISO_8859_1)), sides[1]);
      }
    }
  }

  private void readLongStringLabels(ByteBuffer record) {
    while (record.hasRemaining()) {
      SpssVariable variable = named(take(record, record.getInt()));
      record.getInt(); // The variable's width.
      for (int left = record.getInt(); left > 0; left--) {
        ByteBuffer value = ByteBuffer.wrap(take(record, record.getInt()));
        byte[] text = take(record, record.getInt());
        in.keep(16);
        if (variable.isText()) {
          variable.labels.add(new SpssVariable.Label(value, text));
        }
      }
    }
  }

  private void readLongStringMissing(ByteBuffer record) {
    while (record.hasRemaining()) {
      SpssVariable variable = named(take(record, record.getInt()));
      int count = record.get();
      int length = record.getInt();
      for (int i = 0; i < count; i++) {
        // Some programs repeat the length before each value.
        if (i > 0 && record.getInt(record.position()) == length) {
          record.getInt();
        }
        in.keep(16);
        variable.missingTexts.add(take(record, length));
      }
    }
  }

  private static byte[] take(ByteBuffer record, int length) {
    if (length < 0 || length > record.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    record.get(bytes);
    return bytes;
  }

  private SpssVariable named(byte[] name) {
    SpssVariable variable = byName.get(key(name));
    if (variable == null) {
      throw in.damaged("it refers to a variable that it does not have");
    }
    return variable;
  }

  private ByteBuffer record(int subtype) {
    return records.getOrDefault(subtype, ByteBuffer.allocate(0));
  }

  private static String key(byte[] name) {
    return FileFormat.latin1(name).trim().toUpperCase(Locale.ROOT);
  }
}
