package io.tailtrim.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Count, mean, spread and range of a column. Merging keeps its precision far from the origin.
 *
 * @param magnitudes bit b is set if some absolute value lies from {@link #magnitude}(b) to four
 *     times that; the first and last bits also take all that is beyond them
 */
public record Moments(
    long count, double mean, double squaredDeviations, double min, double max, long magnitudes)
    implements Serializable {
  public static final Moments EMPTY =
      new Moments(0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0);

  /** The ten leading bits of the exponent of the least magnitude. */
  private static final int LEAST_EXPONENT = 480;

  /** By a double's sign and the ten leading bits of its exponent. */
  private static final long[] MAGNITUDE_BITS = new long[2048];

  static {
    Arrays.setAll(MAGNITUDE_BITS, e -> 1L << Math.max(0, Math.min(63, e % 1024 - LEAST_EXPONENT)));
  }

  private static long magnitudeBit(double value) {
    return MAGNITUDE_BITS[(int) (Double.doubleToRawLongBits(value) >>> 53)];
  }

  public static double magnitude(int bit) {
    return Math.scalb(1.0, 2 * bit - 63);
  }

  /** Of those values in a range that are not NaN. */
  public static Moments of(double[] values, int from, int to) {
    if (from == to) {
      return EMPTY;
    }
    // Measuring from one of the values loses at most a factor of the count in the squares.
    double origin = values[from];
    int count = to - from;
    double sum = 0, squares = 0, min = origin, max = origin;
    long magnitudes = 0;
    for (int i = from; i < to; i++) {
      double value = values[i];
      double deviation = value - origin;
      sum += deviation;
      squares += deviation * deviation;
      magnitudes |= magnitudeBit(value);
      if (value < min) {
        min = value;
      }
      if (value > max) {
        max = value;
      }
    }
    if (Double.isNaN(squares)) {
      double[] present = Arrays.stream(values, from, to).filter(Double::isFinite).toArray();
      return of(present, 0, present.length);
    }
    return new Moments(
        count,
        origin + sum / count,
        Math.max(0, squares - sum * (sum / count)),
        min + 0.0,
        max + 0.0,
        magnitudes);
  }

  /** Of a column that holds {@code ones} ones and otherwise zeros. */
  public static Moments ofIndicator(long ones, long count) {
    double share = (double) ones / count;
    return new Moments(
        count, share, ones * (1 - share), ones == count ? 1 : 0, ones == 0 ? 0 : 1, 0);
  }

  public Moments plus(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    long total = count + other.count;
    double gap = other.mean - mean;
    double share = (double) other.count / total;
    return new Moments(
        total,
        mean + gap * share,
        squaredDeviations + other.squaredDeviations + gap * gap * share * count,
        Math.min(min, other.min),
        Math.max(max, other.max),
        magnitudes | other.magnitudes);
  }

  /** With the divisor count - 1. */
  public double variance() {
    return squaredDeviations / (double) (count - 1);
  }

  public boolean varies() {
    return min < max;
  }
}
