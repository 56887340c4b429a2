package io.tailtrim.report.chart;

import io.tailtrim.report.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A scale with round ticks. Positions are percentages, so that a chart stretches to any width while
 * its text keeps its size.
 */
public record Axis(
    double low, double high, List<BigDecimal> ticks, boolean logarithmic, String suffix) {
  /** How many characters of labels fit across a chart on the smallest phone. */
  private static final int NARROWEST = 30;

  private static final int INTERVALS = 5;

  /** The shortest scale with round ends that holds every value. */
  public static Axis covering(DoubleStream values) {
    return covering(values, 0);
  }

  /** A scale like that of {@link #covering}, with ticks only at whole numbers. */
  static Axis counting(DoubleStream values) {
    return covering(values, 1);
  }

  private static Axis covering(DoubleStream values, double leastStep) {
    var range = values.summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    // Values that differ only by rounding get a wide scale, so that they are drawn as a flat line.
    if (most - least <= 1e-5 * Math.abs(most) + Double.MIN_NORMAL) {
      double margin = Math.abs(most) < 1e-300 ? 1 : Math.abs(most) / 10;
      least -= margin;
      most += margin;
    }
    BigDecimal step = roundStep(Math.max(leastStep, most / INTERVALS - least / INTERVALS));
    BigDecimal first = BigDecimal.valueOf(least).divide(step, 0, RoundingMode.FLOOR);
    BigDecimal last = BigDecimal.valueOf(most).divide(step, 0, RoundingMode.CEILING);
    List<BigDecimal> ticks =
        IntStream.rangeClosed(0, last.subtract(first).intValue())
            .mapToObj(i -> first.add(BigDecimal.valueOf(i)).multiply(step))
            .toList();
    return through(ticks, false);
  }

  /** The shortest logarithmic scale with round ends that holds 1 and every positive value. */
  static Axis ratios(DoubleStream values) {
    var range =
        DoubleStream.concat(DoubleStream.of(1), values.filter(v -> v > 0))
            .map(v -> Math.max(1e-150, Math.min(1e150, v)))
            .summaryStatistics();
    if (range.getMax() / range.getMin() < 3) {
      List<BigDecimal> even = covering(DoubleStream.of(range.getMin(), range.getMax())).ticks();
      if (even.get(0).signum() > 0) {
        return through(even, true);
      }
    }
    int decades = (int) Math.ceil(Math.log10(range.getMax() / range.getMin()));
    int stride = 1 + decades / (INTERVALS + 2);
    int reach =
        (int) Math.ceil(Math.max(Math.log10(range.getMax()), -Math.log10(range.getMin())) / stride);
    List<Integer> digits = decades <= 2 ? List.of(1, 2, 5) : List.of(1);
    TreeSet<BigDecimal> round = new TreeSet<>();
    for (int power = -reach - 1; power <= reach + 1; power++) {
      for (int digit : digits) {
        round.add(BigDecimal.valueOf(digit).scaleByPowerOfTen(power * stride));
      }
    }
    BigDecimal first = round.floor(BigDecimal.valueOf(range.getMin()));
    BigDecimal last = round.ceiling(BigDecimal.valueOf(range.getMax()));
    return through(List.copyOf(round.subSet(first, true, last, true)), true);
  }

  private static Axis through(List<BigDecimal> ticks, boolean logarithmic) {
    return new Axis(
        ticks.get(0).doubleValue(),
        ticks.get(ticks.size() - 1).doubleValue(),
        ticks,
        logarithmic,
        "");
  }

  /** This scale with a unit after each label. */
  public Axis withSuffix(String unit) {
    return new Axis(low, high, ticks, logarithmic, unit);
  }

  private static BigDecimal roundStep(double rough) {
    int exponent = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, exponent) - 1e-9;
    int digit = IntStream.of(1, 2, 5).filter(d -> leading <= d).findFirst().orElse(10);
    return BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent);
  }

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  /** From 0 at the low end to 100 at the high end, and beyond them for a value off the scale. */
  public double position(double value) {
    return 100
        * (logarithmic
            ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low))
            : (value - low) / (high - low));
  }

  /** The position as an SVG length, which is clamped to the ends of the scale. */
  public String percent(double value) {
    return Numbers.fixed(Math.max(0, Math.min(100, position(value))), 1) + "%";
  }

  public String label(BigDecimal tick) {
    double size = logarithmic ? tick.doubleValue() : Math.max(Math.abs(low), Math.abs(high));
    int exponent = size >= 1e4 || size < 1e-3 ? 3 * (int) Math.floor(Math.log10(size) / 3) : 0;
    String power =
        switch (exponent) {
          case 0 -> "";
          case 3 -> "k";
          case 6 -> "M";
          default -> "e" + exponent;
        };
    String digits = tick.scaleByPowerOfTen(-exponent).stripTrailingZeros().toPlainString();
    return (tick.signum() == 0 ? "0" : digits.replace('-', '−') + power) + suffix;
  }

  /** Labels along a horizontal axis, thinned so that they cannot touch on a phone. */
  Html horizontalLabels() {
    int longest = ticks.stream().mapToInt(tick -> label(tick).length()).max().orElseThrow();
    double gap = 100.0 * (longest + 1) / NARROWEST - 1e-9;
    int anchor = Math.max(0, ticks.stream().map(this::isNoEffect).toList().indexOf(true));
    TreeSet<BigDecimal> kept = new TreeSet<>(List.of(ticks.get(anchor)));
    for (int step : new int[] {-1, 1}) {
      double last = position(ticks.get(anchor).doubleValue());
      for (int i = anchor + step; i >= 0 && i < ticks.size(); i += step) {
        double at = position(ticks.get(i).doubleValue());
        if (Math.abs(at - last) >= gap) {
          kept.add(ticks.get(i));
          last = at;
        }
      }
    }
    List<Html> labels =
        kept.stream()
            .map(t -> Html.of("<text x='{}' y='14'>{}</text>", percent(t.doubleValue()), label(t)))
            .toList();
    return Html.of("<svg class='ticks' aria-hidden='true'>{}</svg>", labels);
  }

  private boolean isNoEffect(BigDecimal tick) {
    return tick.compareTo(logarithmic ? BigDecimal.ONE : BigDecimal.ZERO) == 0;
  }

  /** A line from top to bottom at a value. */
  public Html rule(double value, String style) {
    String x = percent(value);
    return Html.of("<line class='{}' x1='{}' x2='{}' y2='100%'/>", style, x, x);
  }

  List<Html> verticalGrid() {
    return ticks.stream()
        .map(tick -> rule(tick.doubleValue(), isNoEffect(tick) ? "zero" : "grid"))
        .toList();
  }
}
