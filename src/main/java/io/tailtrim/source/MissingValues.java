package io.tailtrim.source;

import io.tailtrim.sample.LabelOrder;
import io.tailtrim.study.MissingOptions;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The spellings of "no value" in text.
 *
 * @param extra those of {@code --missing-values}, beside the usual ones
 * @param kept the usual ones that {@code --not-missing} makes real values of a category
 */
public record MissingValues(List<String> extra, List<String> kept) implements Serializable {
  /** Each is also a name: of North America or Namibia, of a province, of a family. */
  private static final List<String> WORDS = List.of("NA", "NaN", "N/A", "null");

  private static final List<String> MARKS = List.of(".", "\\N", "#N/A");

  /** What Excel, in several languages, and LibreOffice write for a formula that failed. */
  private static final Pattern FORMULA_ERROR =
      Pattern.compile(
          "#[¡¿]?(?:DIV/0|DEEL/0|VAL(?:UE|EUR|ORE?)|WERT|WAARDE|REF|BEZUG|RIF|VERW|NAME|NOME?|NAAM|NOMBRE"
              + "|N[UÚ]M|ZAHL|GETAL|NULL?O?|LEEG|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR)[!?]"
              + "|#(?:NV|N/[DB]|GETTING_DATA)|Err:5\\d\\d",
          Pattern.CASE_INSENSITIVE);

  public MissingValues {
    extra = extra.stream().map(String::strip).toList();
    kept = kept.stream().map(String::strip).toList();
  }

  public MissingValues(List<String> extra) {
    this(extra, List.of());
  }

  public static MissingValues of(Settings settings) {
    return new MissingValues(
        settings.get(MissingOptions.MISSING_VALUES), settings.get(MissingOptions.NOT_MISSING));
  }

  /** Whether the text means no value, ignoring letter case and surrounding spaces. */
  public boolean contains(String text) {
    if (text == null) {
      return true;
    }
    String word = text.strip();
    return word.isEmpty()
        || (isUsual(word) && !matches(kept, word))
        || (!extra.isEmpty() && (matches(extra, word) || isCode(word)));
  }

  /** The same for a label, in which 3.10 is not the code 3.1, although -99.0 is still -99. */
  public boolean containsLabel(String text) {
    return contains(text)
        && (text == null
            || matches(extra, text.strip())
            || !LabelOrder.isNumber(text.strip())
            || Double.parseDouble(text) % 1 == 0);
  }

  /** The rule for numbers and dates, among which NA is no value whatever a category makes of it. */
  public MissingValues inNumbers() {
    return kept.isEmpty() ? this : new MissingValues(extra);
  }

  /** The rule for a column of which the user named these values; nulls are passed over. */
  public MissingValues keeping(String... named) {
    Stream<String> real = Stream.of(named).filter(Objects::nonNull).filter(MissingValues::isUsual);
    return new MissingValues(extra, Stream.concat(kept.stream(), real).toList());
  }

  /** The rule for an expression, whose columns have lost their codes: a - b may well be -99. */
  public MissingValues inTerm(boolean computed) {
    return computed ? new MissingValues(List.of(), kept) : this;
  }

  /** Whether the text is missing only by convention, and could be a real value. */
  public boolean isDoubtful(String text) {
    return matches(WORDS, text) && !matches(extra, text) && !matches(kept, text);
  }

  /** The values of {@code --missing-values} that a field of this kind can hold, as its numbers. */
  public double[] codes(ValueKind kind) {
    return switch (kind) {
      case TEXT, BOOLEAN, OTHER -> new double[0];
      case DATE, TIMESTAMP ->
          extra.stream()
              .flatMap(code -> CellText.days(code).stream())
              .mapToDouble(days -> days)
              .toArray();
      default ->
          extra.stream()
              .filter(LabelOrder::isNumber)
              .mapToDouble(
                  code ->
                      kind == ValueKind.FLOAT ? Float.parseFloat(code) : Double.parseDouble(code))
              .toArray();
    };
  }

  /** So that -99 also matches -99.0. */
  private boolean isCode(String word) {
    char last = word.charAt(word.length() - 1);
    if (!Character.isDigit(last) || !LabelOrder.isNumber(word)) {
      return false;
    }
    String plain = CellText.plainNumber(word);
    return extra.stream().map(CellText::plainNumber).anyMatch(plain::equals);
  }

  private static boolean isUsual(String word) {
    return matches(WORDS, word)
        || matches(MARKS, word)
        || ((word.startsWith("#") || word.startsWith("Err:"))
            && FORMULA_ERROR.matcher(word).matches());
  }

  private static boolean matches(List<String> spellings, String word) {
    for (String spelling : spellings) {
      if (spelling.equalsIgnoreCase(word)) {
        return true;
      }
    }
    return false;
  }
}
