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
  private static final Pattern STATISTIC =
      Pattern.compile("(?i)(s\\.?d|std?\\.? ?dev\\w*|median|min(imum)?|max(imum)?|count|n)[.:]?");

  /** In fewer rows, a sum may be matched by chance. */
  private static final int FEWEST_ROWS = 5;

  /** A spreadsheet may save its numbers rounded, as it shows them. */
  private static final double TOLERANCE = 1e-3;

  private final double[] sums;
  private final int[] nonzero;
  private final int[] words;
  private final int[] gaps;
  private final boolean[] labelled;
  private int rows;

  public ColumnTotals(int width) {
    sums = new double[width];
    nonzero = new int[width];
    words = new int[width];
    gaps = new int[width];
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
      } else if (row.get(i).isEmpty()) {
        gaps[i]++;
      } else {
        words[i]++;
        labelled[i] |= isLabel(row.get(i));
      }
    }
  }

  /**
   * A row holds totals if all its numbers are the sums of their columns. A label that is new to its
   * column could still be a rare category, so it needs one more sign: a sum, a gap in a column that
   * is nearly full, or numbers above the label.
   */
  public boolean areIn(List<String> row) {
    int numbers = 0;
    int matches = 0;
    boolean label = false;
    boolean sign = false;
    for (int i = 0; i < sums.length; i++) {
      double number = number(row.get(i));
      if (!Double.isNaN(number)) {
        numbers += number == 0 && nonzero[i] == 0 ? 0 : 1;
        boolean isSum = Math.abs(number - sums[i]) < TOLERANCE * Math.abs(number);
        matches += isSum && nonzero[i] > 1 ? 1 : 0;
      } else if (row.get(i).isEmpty()) {
        sign |= 10 * gaps[i] <= rows;
      } else if (isLabel(row.get(i)) && !labelled[i]) {
        label = true;
        sign |= nonzero[i] > words[i];
      }
    }
    return rows >= FEWEST_ROWS && (label ? sign || matches > 0 : matches > 1 && matches == numbers);
  }

  /** Whether a row below the totals is another summary, such as the means, or a line of text. */
  public static boolean mayFollow(List<String> totals, List<String> row) {
    List<String> cells = row.stream().filter(cell -> !cell.isEmpty()).toList();
    String first = cells.isEmpty() ? "" : cells.get(0);
    return cells.size() <= 1
        ? Double.isNaN(number(first))
        : (isLabel(first) || STATISTIC.matcher(first).matches()) && !totals.contains(first);
  }

  private static double number(String cell) {
    double number = NumberStyle.POINT.parse(cell);
    return Double.isNaN(number) ? NumberStyle.COMMA.parse(cell) : number;
  }
}
