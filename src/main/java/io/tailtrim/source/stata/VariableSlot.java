package io.tailtrim.source.stata;

import io.tailtrim.source.stored.Variable;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Where and how a record holds one variable. */
record VariableSlot(Kind kind, int offset, int width, StataCalendar calendar)
    implements Serializable {
  private static final int LONGEST_STRING = 2045;

  /** Stata's storage types, with their codes before and since format 117. */
  enum Kind {
    BYTE(251, 65530, 1),
    INT(252, 65529, 2),
    LONG(253, 65528, 4),
    FLOAT(254, 65527, 4),
    DOUBLE(255, 65526, 8),
    LONG_STRING(-1, 32768, 8),
    STRING(-1, -1, 0);

    private final int oldCode;
    private final int code;
    private final int width;

    Kind(int oldCode, int code, int width) {
      this.oldCode = oldCode;
      this.code = code;
      this.width = width;
    }
  }

  /** Empty for a code that names no type. */
  static Optional<VariableSlot> of(
      StataRelease release, int code, int offset, String displayFormat) {
    for (Kind kind : Kind.values()) {
      if (code == (release.isTagged() ? kind.code : kind.oldCode)) {
        return Optional.of(
            new VariableSlot(kind, offset, kind.width, StataCalendar.of(displayFormat)));
      }
    }
    return code >= 1 && code <= LONGEST_STRING
        ? Optional.of(new VariableSlot(Kind.STRING, offset, code, StataCalendar.NONE))
        : Optional.empty();
  }

  Variable.Type type() {
    if (kind == Kind.STRING || kind == Kind.LONG_STRING) {
      return Variable.Type.TEXT;
    } else if (calendar != StataCalendar.NONE) {
      return calendar.isClock() ? Variable.Type.TIME : Variable.Type.DATE;
    }
    return kind == Kind.DOUBLE
        ? Variable.Type.DOUBLE
        : kind == Kind.FLOAT ? Variable.Type.FLOAT : Variable.Type.INTEGER;
  }

  /** The top of each type's range is kept for the missing values . and .a to .z. */
  double number(ByteBuffer record) {
    double value =
        switch (kind) {
          case BYTE -> below(101, record.get(offset));
          case INT -> below(32_741, record.getShort(offset));
          case LONG -> below(ValueLabelTables.FIRST_MISSING, record.getInt(offset));
          case FLOAT -> below(0x1p127, record.getFloat(offset));
          case DOUBLE -> below(0x1p1023, record.getDouble(offset));
          case STRING, LONG_STRING -> throw new IllegalStateException("A string is no number");
        };
    return Double.isNaN(value) ? value : calendar.since1970(value);
  }

  private static double below(double firstMissing, double value) {
    return value < firstMissing ? value : Double.NaN;
  }
}
