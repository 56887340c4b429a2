package io.tailtrim.notation;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The intervals of R's cut.
 *
 * @param breaks in increasing order
 * @param right whether an interval holds its upper break, and not its lower one
 * @param closed whether the first and the last break are both inside, as with include.lowest
 */
public record Intervals(List<Double> breaks, boolean right, boolean closed)
    implements Serializable {
  public static final int OUTSIDE = -1;

  /** Reads what {@link #spelling} wrote. */
  public static Intervals of(String spelling, boolean closed) {
    String[] breaks =
        spelling.replaceAll("[()\\[\\]]", "").replace("Inf", "Infinity").split(",", -1);
    return new Intervals(
        Stream.of(breaks).map(Double::valueOf).toList(), spelling.startsWith("("), closed);
  }

  /** The breaks between the brackets that each interval has, as in (18,40,65]. */
  String spelling() {
    return breaks.stream()
        .map(Point::inR)
        .collect(Collectors.joining(",", right ? "(" : "[", right ? "]" : ")"));
  }

  /** The number, from 0, of the interval that holds x; or {@link #OUTSIDE}. */
  public int indexOf(double x) {
    for (int i = 0; i < breaks.size() - 1; i++) {
      if ((holdsLow(i) ? x >= breaks.get(i) : x > breaks.get(i))
          && (holdsHigh(i) ? x <= breaks.get(i + 1) : x < breaks.get(i + 1))) {
        return i;
      }
    }
    return OUTSIDE;
  }

  public String label(int i) {
    return (holdsLow(i) ? "[" : "(")
        + Point.inR(breaks.get(i))
        + ","
        + Point.inR(breaks.get(i + 1))
        + (holdsHigh(i) ? "]" : ")");
  }

  private boolean holdsLow(int i) {
    return !right || (closed && i == 0);
  }

  private boolean holdsHigh(int i) {
    return right || (closed && i == breaks.size() - 2);
  }
}
