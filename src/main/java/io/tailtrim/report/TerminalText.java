package io.tailtrim.report;

/** Lays text out for a terminal, and spells out the characters that would control the terminal. */
public final class TerminalText {
  /** The columns that a text result keeps within. */
  public static final int WIDTH = 80;

  private TerminalText() {}

  /**
   * The text on one line, with control, escape and direction characters spelled out as in Java
   * source. They are not removed, because two values that differ only in them must not look alike.
   */
  public static String safe(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              switch (c) {
                case '\n' -> safe.append("\\n");
                case '\r' -> safe.append("\\r");
                case '\t' -> safe.append("\\t");
                default -> safe.append(hidden(c) ? "\\u%04x".formatted(c) : Character.toString(c));
              }
            });
    return safe.toString();
  }

  private static boolean hidden(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      // The two joiners are ordinary spelling in Persian and in the Indic scripts.
      case Character.FORMAT -> c != 0x200c && c != 0x200d;
      default -> false;
    };
  }

  /** The columns that safe text takes: two for an East Asian character, none for an accent. */
  public static int width(String text) {
    return text.codePoints().map(TerminalText::width).sum();
  }

  private static int width(int c) {
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x2e80 && c <= 0xa4cf)
            || (c >= 0xac00 && c <= 0xd7a3)
            || (c >= 0xf900 && c <= 0xfaff)
            || (c >= 0xff01 && c <= 0xff60)
            || (c >= 0x1f300 && c <= 0x3fffd);
    return wide ? 2 : 1;
  }

  /**
   * The {@link #safe} text in at most {@code length} characters. The middle is cut out, because
   * names often differ only at the end.
   */
  public static String shorten(String text, int length) {
    int[] points = safe(text).codePoints().toArray();
    if (points.length <= length) {
      return safe(text);
    }
    int half = (length - 3) / 2;
    return new String(points, 0, half) + "..." + new String(points, points.length - half, half);
  }

  /** {@code lead} and then the {@link #safe} text, broken at spaces. Later lines are indented. */
  public static String wrap(String lead, String text, int indent) {
    StringBuilder lines = new StringBuilder(lead);
    int column = width(lead);
    boolean first = true;
    for (String word : safe(text).split(" ", -1)) {
      if (!first && column + 1 + width(word) > WIDTH) {
        lines.append('\n').append(" ".repeat(indent));
        column = indent;
      } else if (!first) {
        lines.append(' ');
        column++;
      }
      lines.append(word);
      column += width(word);
      first = false;
    }
    return lines.append('\n').toString();
  }
}
