package io.tailtrim.linalg;

/** A fixed 64-bit hash. It orders tied rows, so changing it can change a result's last digits. */
public final class Hashing {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final int TURN = 29;

  private Hashing() {}

  /** Folds in one value, cheaply. Finish with {@link #mix}. */
  public static long combine(long hash, long value) {
    return Long.rotateLeft((hash ^ value) * GOLDEN_RATIO, TURN);
  }

  /** Folds in a number; the two zeros are one value. */
  public static long combineNumber(long hash, double value) {
    return combine(hash, Double.doubleToLongBits(value + 0.0));
  }

  /** Spreads every input bit over the result. */
  public static long mix(long value) {
    long hash = (value + GOLDEN_RATIO) * GOLDEN_RATIO;
    hash = (hash ^ (hash >>> 32)) * GOLDEN_RATIO;
    hash = (hash ^ (hash >>> 29)) * GOLDEN_RATIO;
    return hash ^ (hash >>> 32);
  }
}
