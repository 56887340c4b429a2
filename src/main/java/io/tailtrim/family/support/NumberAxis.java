package io.tailtrim.family.support;

import io.tailtrim.linalg.Edges;
import io.tailtrim.linalg.Hashing;
import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.PlainColumns;
import io.tailtrim.notation.PlainColumns.Kind;
import io.tailtrim.sample.Tile;
import java.math.BigDecimal;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Numbers or dates, with a cell between each two thresholds. */
final class NumberAxis extends Axis {
  private final List<Threshold> thresholds;

  /** For each threshold, the greatest value of the blocks that does not lie beyond it. */
  private final double[] edges;

  /** Whether the column holds only 0 and 1, so that a reader expects "= 1". */
  private final boolean indicator;

  private NumberAxis(PlainColumns.Column column, List<Threshold> thresholds, boolean indicator) {
    super(column);
    this.thresholds = thresholds;
    this.indicator = indicator;
    edges =
        thresholds.stream()
            .mapToDouble(threshold -> Math.nextDown(threshold.edge(column)))
            .toArray();
  }

  /**
   * With round thresholds.
   *
   * @param bulk the moments without far values, which would make the thresholds coarse
   */
  static NumberAxis of(PlainColumns.Column column, Moments all, Moments bulk) {
    return new NumberAxis(column, Threshold.round(column, all, bulk), false);
  }

  /** The same cells, for a column in which every value has proved to be 0 or 1. */
  NumberAxis asIndicator() {
    return new NumberAxis(column, thresholds, true);
  }

  /** Supplied scores, whose middle cell lies within the cutoff. */
  static NumberAxis ofScores(PlainColumns.Column column, double cutoff) {
    BigDecimal low = BigDecimal.valueOf(cutoff);
    return new NumberAxis(
        column,
        List.of(new Threshold(low, false, 0), new Threshold(BigDecimal.ONE.subtract(low), true, 0)),
        false);
  }

  @Override
  int size() {
    return edges.length + 1;
  }

  @Override
  int[] cellsOfValues(Tile tile) {
    return Edges.below(edges, tile.numbers(column.position(), 0, 1), tile.size());
  }

  @Override
  int cellOfValue(Tile tile, int row) {
    double value = tile.number(column.position(), row);
    int cell = 0;
    while (cell < edges.length && edges[cell] < value) {
      cell++;
    }
    return cell;
  }

  /** In single precision, since the last bits of a mean that fills gaps follow the rows' order. */
  @Override
  void hash(Tile tile, long[] hashes) {
    double[] values = tile.numbers(column.position(), 0, 1);
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = Hashing.combine(hashes[i], Float.floatToRawIntBits((float) values[i]));
    }
  }

  @Override
  List<Cut> cuts(double[] comparable) {
    return IntStream.rangeClosed(0, edges.length)
        .mapToObj(
            last -> {
              BitSet cells = new BitSet();
              cells.set(0, last + 1);
              return new Cut(
                  cells, last < edges.length ? thresholds.get(last).roundness() : Double.MAX_VALUE);
            })
        .toList();
  }

  @Override
  Phrase ofValues(BitSet cells) {
    if (indicator) {
      String value =
          column.kind() == Kind.TRUTH ? String.valueOf(!cells.get(0)) : cells.get(0) ? "0" : "1";
      return new Phrase(column.sql() + " = " + value, column.name() + " is " + value);
    }
    Phrase from = cells.get(0) ? null : from(thresholds.get(cells.nextSetBit(0) - 1));
    Phrase to = cells.length() == size() ? null : to(thresholds.get(cells.length() - 1));
    Phrase range =
        from == null || to == null
            ? from == null ? to : from
            : new Phrase(from.sql() + " and " + to.sql(), from.words() + " but " + to.words());
    return new Phrase(range.sql(), column.name() + " is " + range.words());
  }

  private Phrase from(Threshold threshold) {
    return threshold.strict()
        ? bound(">", "above %s", threshold)
        : bound(">=", column.kind() == Kind.DATE ? "%s or later" : "at least %s", threshold);
  }

  private Phrase to(Threshold threshold) {
    return threshold.strict()
        ? bound("<=", "at most %s", threshold)
        : bound("<", column.kind() == Kind.DATE ? "before %s" : "under %s", threshold);
  }

  private Phrase bound(String operator, String words, Threshold threshold) {
    BigDecimal value = threshold.value().stripTrailingZeros();
    String literal = value.toPlainString();
    String shown = literal;
    if (column.kind() == Kind.DATE) {
      shown = LocalDate.ofEpochDay(value.longValue()).toString();
      literal = "'" + shown + "'";
    } else if (Math.abs(value.scale()) > 15) {
      literal = value.toString();
      shown = literal;
    } else if (value.scale() <= 0 && Math.abs(value.doubleValue()) >= 10_000) {
      shown = NumberFormat.getIntegerInstance(Locale.ROOT).format(value);
    }
    return new Phrase(column.sql() + " " + operator + " " + literal, words.formatted(shown));
  }
}
