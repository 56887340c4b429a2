package io.tailtrim.source;

import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** What the words of a value label say about its code. */
public final class LabelWords {
  private static final Pattern YES = Pattern.compile("(yes|true|ja|oui|si|sim)\\b.*|y|t");
  private static final Pattern NO =
      anyOf(
          "no|not|never|none|without|didnt|false|absent|nein|nicht|keine?|ohne|sans|nao|nee|non\\w*|un(?!ited|der)\\w+ed");
  private static final Pattern TREATED =
      anyOf(
          "treat\\w*|trt|tx|exposed|exposure|drug|medication|intervention\\w*|active|experiment\\w*|program\\w*|therapy|vaccin\\w*|trained|training|participa\\w*|enrolled|received|recipients?|beneficiar\\w*|verum|behand\\w*|traite\\w*|trata\\w*");
  private static final Pattern CONTROL =
      anyOf(
          "control[se]?|ctrl|placebo|sham|vehicle|saline|comparison|comparator|reference|usual|tau|standard|conventional|routine|wait ?(ing )?list\\w*|holdout|untreated|unexposed|kontroll\\w*|temoins?");

  /** Words that name no treatment of their own. */
  private static final Pattern FILLER =
      anyOf("no|not|non|none|group|arm|condition|care|treatment|therapy|of|as|only|alone");

  private static final Pattern NON_ANSWER =
      anyOf(
          "(dont|do not|doesnt|does not|didnt|did not) (know|remember|recall|apply|answer)|dk|dkna|refus(ed|al)"
              + "|no answer|not (answered|applicable|ascertained|asked|available|stated|specified|reported|recorded|known|in universe)"
              + "|inapplicable|inap|iap|niu|^n ?a$|^n a|unknown|^missing|missing$|skip(ped)?|non ?response"
              + "|(cant|cannot|can not) (say|choose|tell|remember|recall)|(prefer|rather) not|declined? to"
              + "|weiss nicht|keine angabe|verweigert|ne sait pas|nsp|no sabe|no contesta|nao sabe|weet niet");

  /** These are answers where they stand within a scale. */
  private static final Pattern PERHAPS_NON_ANSWER =
      anyOf("not sure|unsure|undecided|no opinion|no response|^declined$");

  private LabelWords() {}

  /** Whether the labels of the codes 0 and 1 say or suggest that 0 is the treated arm. */
  public static boolean putTreatedAtZero(String column, String zero, String one) {
    if (isOnlyControl(zero)) {
      return false;
    } else if (isOnlyControl(one) && has(CONTROL, one)) {
      return true;
    } else if (has(CONTROL, zero) || has(CONTROL, one)) {
      return !has(CONTROL, zero) && !denies(zero, one);
    }
    return putYesAtZero(column, zero, one)
        || (has(TREATED, zero)
            && !denies(zero, one)
            && !has(TREATED, one)
            && !affirms(column, one));
  }

  /** True of "Usual care" and "No treatment", and not of "Usual care plus coaching". */
  private static boolean isOnlyControl(String label) {
    return (has(CONTROL, label) || has(NO, label))
        && FILLER.matcher(CONTROL.matcher(words(label)).replaceAll("")).replaceAll("").isBlank();
  }

  /**
   * Whether an outcome's labels say that 0 is the event. A mere negation at 1 does not, since an
   * event is often as unwelcome as "Uninsured".
   */
  public static boolean putEventAtZero(String column, String zero, String one) {
    return !affirms(column, one)
        && (affirms(column, zero)
            || words(one).matches("no( " + Pattern.quote(words(zero)) + ")?"));
  }

  private static boolean putYesAtZero(String column, String zero, String one) {
    return !affirms(column, one)
        && (affirms(column, zero) || (denies(one, zero) && !denies(zero, one)));
  }

  static boolean isNonAnswer(String label, boolean withinScale) {
    return has(NON_ANSWER, label) || (!withinScale && has(PERHAPS_NON_ANSWER, label));
  }

  /** In a column named "unemployed", the label "Unemployed" is as good as "Yes". */
  private static boolean affirms(String column, String label) {
    String words = words(label);
    return YES.matcher(words).matches()
        || (!words.isEmpty() && words.replace(" ", "").equals(words(column).replace(" ", "")));
  }

  /** Whether a label has a word such as "not", or negates the other as "Ineligible" does. */
  private static boolean denies(String label, String other) {
    return has(NO, label) || words(label).matches("(un|in|dis)" + Pattern.quote(words(other)));
  }

  private static boolean has(Pattern pattern, String label) {
    return pattern.matcher(words(label)).find();
  }

  /** Plain letters and single spaces, so that "8. Don't know" is "dont know". */
  private static String words(String label) {
    return StringUtils.stripAccents(ColumnNames.fold(label))
        .replace("ß", "ss")
        .replaceAll("['’`]", "")
        .replaceAll("\\P{L}+", " ")
        .strip();
  }

  private static Pattern anyOf(String words) {
    return Pattern.compile("\\b(" + words + ")\\b");
  }
}
