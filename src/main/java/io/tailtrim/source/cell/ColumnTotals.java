package io.tailtrim.source.cell;

import java.util.List;
import java.util.regex.Pattern;

/** Adds up a table's rows, to tell whether a further row holds their totals. */
public final class ColumnTotals {
  private static final int LONGEST_LABEL = 20;
  private static final Pattern LABEL =
      Pattern.compile(
          "(?:(?:grand|overall) |sub-? ?)?(?:total[se]?|sum|mean|average|summe|gesamt(?:ergebnis)?|insgesamt|somme|suma|totaal)"
              + "(?: g[eé]n[eé]ral)? ?:?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("-?\\d+,(?:\\d{1,2}|\\d{4,})|.*\\.\\d{3},\\d+");
  private static final Pattern PLAIN = Pattern.compile("-?\\d*\\.?\\d+(?:[eE][-+]?\\d+)?");

  /** In fewer rows, a sum may be matched by chance. */
  private static final int FEWEST_ROWS = 5;

  /** A spreadsheet may save its numbers rounded, as it shows them. */
  private static final double TOLERANCE = 1e-3;

  private final double[] sums;
  private final int[] nonzero;
  private final int[] words;
  private final boolean[] labelled;
  private int rows;

  public ColumnTotals(int width) {
    sums = new double[width];
    nonzero = new int[width];
    words = new int[width];
    labelled = new boolean[width];
  }

  /** Whether the cell is a word such as "Total". */
  public static boolean isLabel(String cell) {
    return cell.length() <= LONGEST_LABEL
        && !cell.isEmpty()
        && "gostmai".indexOf(Character.toLowerCase(cell.charAt(0))) >= 0
        && LABEL.matcher(cell).matches();
  }

  public void add(List<String> row) {
    rows++;
    for (int i = 0; i < sums.length; i++) {
      double number = number(row.get(i));
      if (!Double.isNaN(number)) {
        sums[i] += number;
        nonzero[i] += number == 0 ? 0 : 1;
      } else if (!row.get(i).isEmpty()) {
        words[i]++;
        labelled[i] |= isLabel(row.get(i));
      }
    }
  }

  /**
   * A row holds totals if all its numbers are the sums of their columns. A label that is new to its
   * column could still be a rare category, so it needs one more sign: a sum, a gap, or numbers
   * above.
   */
  public boolean areIn(List<String> row) {
    int numbers = 0;
    int matches = 0;
    boolean label = false;
    boolean sign = row.contains("");
    for (int i = 0; i < sums.length; i++) {
      double number = number(row.get(i));
      if (!Double.isNaN(number)) {
        numbers++;
        boolean isSum = Math.abs(number - sums[i]) < TOLERANCE * Math.abs(number);
        matches += isSum && nonzero[i] > 1 ? 1 : 0;
      } else if (isLabel(row.get(i)) && !labelled[i]) {
        label = true;
        sign |= nonzero[i] > words[i];
      }
    }
    return rows >= FEWEST_ROWS && (label ? sign || matches > 0 : matches > 1 && matches == numbers);
  }

  private static double number(String cell) {
    String plain =
        cell.indexOf(',') < 0
            ? cell
            : DECIMAL_COMMA.matcher(cell).matches()
                ? cell.replace(".", "").replace(',', '.')
                : cell.replace(",", "");
    return PLAIN.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
  }
}
