package io.tailtrim.tail;

import io.tailtrim.result.Json;
import io.tailtrim.result.Tails;
import io.tailtrim.study.Settings;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Pareto models of both tails of Z, and from them the part of the mean that trimming removes. */
public final class BiasModel {

  /** The bias B(m) under the tail shapes estimated from m values. */
  public record Correction(int m, double leftShape, double rightShape, double bias) {}

  private final long rows;
  private final double untrimmedMean;
  private final Hill left;
  private final Hill right;
  private final Hill leftShapes;
  private final Hill rightShapes;

  public BiasModel(TailSlice slice, Settings.TailIndex index) {
    rows = slice.rows();
    untrimmedMean = slice.mean();
    double[] below = slice.left();
    double[] above = slice.right();
    left = new Hill(below);
    right = new Hill(above);
    Hill common = index == Settings.TailIndex.COMMON ? new Hill(descending(below, above)) : null;
    leftShapes = common == null ? left : common;
    rightShapes = common == null ? right : common;
  }

  private static double[] descending(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
        .map(v -> -v)
        .sorted()
        .map(v -> -v)
        .toArray();
  }

  /** The tail index of a shape, or null for a tied tail. */
  public static Double index(double shape) {
    return Json.finite(1 / shape);
  }

  /** Each tail's own index at count m. */
  public Tails.HillPoint hillPoint(int m) {
    return new Tails.HillPoint(
        m,
        left.covers(m) ? index(left.shape(m)) : null,
        right.covers(m) ? index(right.shape(m)) : null);
  }

  /** B(m) after trimming k rows, if m is admissible. */
  public Optional<Correction> at(int m, int k) {
    if (!left.covers(m) || !right.covers(m)) {
      return Optional.empty();
    }
    double leftShape = leftShapes.shape(m);
    double rightShape = rightShapes.shape(m);
    if (!(leftShape < 1 && rightShape < 1)) {
      return Optional.empty();
    }
    double difference =
        mass(right.value(m), rightShape, m, k) - mass(left.value(m), leftShape, m, k);
    return Optional.of(
        new Correction(m, leftShape, rightShape, (double) rows / (rows - k) * difference));
  }

  private double mass(double value, double shape, int m, int k) {
    return value * Math.pow((double) m / k, shape) * ((double) k / rows) / (1 - shape);
  }

  /**
   * The admissible count that brings the estimate closest to the untrimmed mean; the smallest on a
   * tie.
   */
  public Optional<Correction> best(TailSlice.Trimmed trimmed, int lowest, int highest) {
    Optional<Correction> best = Optional.empty();
    for (int m = lowest; m <= highest; m++) {
      Optional<Correction> candidate = at(m, trimmed.k());
      if (candidate.isPresent()
          && (best.isEmpty()
              || gap(trimmed, candidate.get().bias()) < gap(trimmed, best.get().bias()))) {
        best = candidate;
      }
    }
    return best;
  }

  /**
   * The bias, if adding it moves the estimate strictly closer to the untrimmed mean; otherwise 0.
   */
  public double ifCloser(TailSlice.Trimmed trimmed, Optional<Correction> correction) {
    return correction
        .map(Correction::bias)
        .filter(bias -> gap(trimmed, bias) < gap(trimmed, 0))
        .orElse(0.0);
  }

  private double gap(TailSlice.Trimmed trimmed, double bias) {
    return Math.abs(trimmed.mean() + bias - untrimmedMean);
  }
}
