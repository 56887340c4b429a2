package io.tailtrim.source.excel;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Which styles show a number as a date. Nothing else in a workbook tells the two apart. */
final class DateStyles {
  static final DateStyles NONE = new DateStyles(false);

  private static final Pattern BUILT_IN_DATES = Pattern.compile("1[4-7]|2[27-9]|3[016]|5[0-478]");
  private static final String BUILT_IN_WITH_CLOCK = "22";
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\[(?![hms]+])[^]]*+]|[\\\\_*].");
  private static final int MOST_FORMATS = 1 << 16;
  private static final double LAST_DAY = 2_958_466;
  private static final double MILLIS_PER_DAY = 86_400e3;

  /** Excel counts a 29 February 1900 that never was. */
  private static final int FALSE_LEAP_DAY = 60;

  private final BitSet dates = new BitSet();
  private final BitSet clocks = new BitSet();
  private final boolean from1904;

  private DateStyles(boolean from1904) {
    this.from1904 = from1904;
  }

  static DateStyles read(XmlPart xml, boolean from1904) {
    DateStyles styles = new DateStyles(from1904);
    Map<String, String> letters = new HashMap<>();
    while (xml.nextWithin(0)) {
      if (xml.name().equals("numFmts")) {
        for (int list = xml.depth(); xml.nextWithin(list) && letters.size() < MOST_FORMATS; ) {
          String code = xml.attribute("formatCode").toLowerCase(Locale.ROOT);
          String shown = LITERALS.matcher(code).replaceAll("");
          letters.put(
              xml.attribute("numFmtId"),
              "dymhs"
                  .chars()
                  .filter(letter -> shown.indexOf(letter) >= 0)
                  .collect(
                      StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                  .toString());
        }
      } else if (xml.name().equals("cellXfs")) {
        int style = 0;
        for (int list = xml.depth(); xml.nextWithin(list); ) {
          if (xml.name().equals("xf")) {
            styles.add(style++, xml.attribute("numFmtId"), letters.get(xml.attribute("numFmtId")));
          }
        }
      }
    }
    return styles;
  }

  /** The letters are those among "dymhs" in a custom format, or null. An m may be minutes. */
  private void add(int style, String format, String letters) {
    dates.set(
        style,
        letters == null ? BUILT_IN_DATES.matcher(format).matches() : letters.matches("[dy].*|m"));
    clocks.set(style, letters == null ? format.equals(BUILT_IN_WITH_CLOCK) : letters.contains("h"));
  }

  boolean isDate(int style, double value) {
    return style >= 0 && dates.get(style) && Math.abs(value) < LAST_DAY;
  }

  /** Writes Excel's count of days as a date such as 2023-01-27, with its time if it has one. */
  String date(int style, double days) {
    LocalDateTime start =
        from1904
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, days > 0 && days < FALSE_LEAP_DAY ? 31 : 30, 0, 0);
    LocalDateTime time = start.plus(Math.round(days * MILLIS_PER_DAY), ChronoUnit.MILLIS);
    return time.format(
        clocks.get(style) || days != Math.rint(days)
            ? DateTimeFormatter.ISO_LOCAL_DATE_TIME
            : DateTimeFormatter.ISO_LOCAL_DATE);
  }
}
