package io.tailtrim.source;

import io.tailtrim.sample.LabelOrder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a text stands for, where it spells a truth value, a number or a date. */
public final class CellText {
  public static final double MICROS_PER_DAY = 86_400e6;
  private static final Pattern PERCENTAGE = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+) ?%");

  private CellText() {}

  /** What a word for true or false says. */
  public static Optional<Boolean> truth(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y" -> Optional.of(true);
      case "false", "f", "no", "n" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** The number that a text spells, with all its digits. 12.5% is 0.125. */
  public static Optional<String> digits(String text) {
    String word = text.strip();
    if (LabelOrder.isNumber(word)) {
      return Optional.of(word);
    }
    return Optional.of(word)
        .filter(percentage -> PERCENTAGE.matcher(percentage).matches())
        .map(percentage -> percentage.substring(0, percentage.length() - 1).strip() + "e-2");
  }

  /** The days since 1970 of a date or time such as 1900-01-01 or 1900-01-01 00:00:00, in UTC. */
  static Optional<Double> days(String text) {
    try {
      String time = text.contains(":") ? text.replace(' ', 'T') : text + "T00:00";
      return Optional.of(
          ChronoUnit.MICROS.between(LocalDate.EPOCH.atStartOfDay(), LocalDateTime.parse(time))
              / MICROS_PER_DAY);
    } catch (DateTimeParseException notADate) {
      return Optional.empty();
    }
  }

  /** "1.0" and "1e0" as "1"; anything that is not a number as it is. */
  public static String plainNumber(String text) {
    if (!LabelOrder.isNumber(text)
        || Math.abs(Double.parseDouble(text)) > 1e30
        || text.matches(".*[eE]-?\\d{3,}")) {
      return text;
    }
    return new BigDecimal(text).stripTrailingZeros().toPlainString();
  }
}
