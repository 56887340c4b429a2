package io.tailtrim.source.spss;

import io.tailtrim.source.ValueLabels;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One variable, filled in from the several records of the dictionary that speak of it. */
final class SpssVariable implements Serializable {
  private static final Set<Integer> DATE_FORMATS = Set.of(20, 23, 24, 28, 29, 30, 38, 39);
  private static final Set<Integer> TIME_FORMATS = Set.of(22, 41);
  private static final double SECONDS_PER_DAY = 86_400;
  private static final double START =
      SECONDS_PER_DAY * (double) LocalDate.of(1582, 10, 14).toEpochDay();

  /** A value as the file holds it, with its label. */
  record Label(ByteBuffer value, byte[] text) {}

  /** A stretch of a case. A string of over 255 bytes has several. */
  record Segment(int offset, int width) implements Serializable {}

  final transient byte[] shortName;
  final transient List<Label> labels = new ArrayList<>();
  final List<Segment> segments = new ArrayList<>();
  final List<Double> missingNumbers = new ArrayList<>();
  final List<byte[]> missingTexts = new ArrayList<>();
  transient byte[] name;
  double missingFrom = Double.NaN;
  double missingTo = Double.NaN;
  private final Variable.Type type;

  /** A width of 0 means a number. */
  SpssVariable(byte[] shortName, int offset, int width, int printFormat) {
    this.shortName = shortName;
    name = shortName;
    segments.add(new Segment(offset, width));
    int format = (printFormat >> 16) & 0xFF;
    type =
        width > 0
            ? Variable.Type.TEXT
            : DATE_FORMATS.contains(format)
                ? Variable.Type.DATE
                : TIME_FORMATS.contains(format) ? Variable.Type.TIME : Variable.Type.DOUBLE;
  }

  boolean isText() {
    return type == Variable.Type.TEXT;
  }

  Variable describe(TextDecoder characters) {
    Map<String, String> byCode = new LinkedHashMap<>();
    for (Label label : labels) {
      String text = characters.decode(label.text());
      String code =
          isText()
              ? unlessMissing(characters.decode(label.value().array()), characters)
              : type == Variable.Type.DOUBLE && !isMissing(label.value().getDouble(0))
                  ? ValueLabels.code(label.value().getDouble(0))
                  : "";
      if (!code.isEmpty() && !text.isEmpty()) {
        byCode.put(code, text);
      }
    }
    return new Variable(characters.decode(name), type, byCode);
  }

  double number(ByteBuffer row) {
    double value = row.getDouble(segments.get(0).offset());
    if (isMissing(value)) {
      return Double.NaN;
    }
    return type == Variable.Type.DOUBLE
        ? value
        : (value + START) / (type == Variable.Type.DATE ? SECONDS_PER_DAY : 1);
  }

  private boolean isMissing(double value) {
    return value == SpssRecords.SYSTEM_MISSING
        || (value >= missingFrom && value <= missingTo)
        || (!missingNumbers.isEmpty() && missingNumbers.contains(value));
  }

  String text(ByteBuffer row, TextDecoder characters) {
    // Joined before they are decoded, since a character may straddle two segments.
    ByteBuffer joined = ByteBuffer.allocate(segments.stream().mapToInt(Segment::width).sum());
    segments.forEach(segment -> joined.put(row.slice(segment.offset(), segment.width())));
    return unlessMissing(characters.decode(joined.array()), characters);
  }

  private String unlessMissing(String text, TextDecoder characters) {
    return missingTexts.stream().map(characters::decode).anyMatch(text::equals) ? "" : text;
  }
}
