package io.tailtrim.linalg;

import java.util.Arrays;

/**
 * The exponential in plain arithmetic, to about one unit in the last place. {@link Math#exp} may
 * differ in its last bit from one processor or compiler to the next, and equal rows must get
 * bit-equal scores on every executor. The libraries that promise as much take several times as
 * long.
 */
public final class Exp {
  private static final int BITS = 8;
  private static final int STEPS = 1 << BITS;
  private static final double[] POWERS_OF_TWO = new double[STEPS];

  /** ln 2 / STEPS in two parts, the first so short that its multiples are exact. */
  private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;

  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;

  /** Adding it rounds a small number to a whole one, and leaves that in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  /** Beyond it the result is subnormal or infinite. */
  private static final double ORDINARY = 708;

  static {
    Arrays.setAll(POWERS_OF_TWO, j -> StrictMath.pow(2, (double) j / STEPS));
  }

  private Exp() {}

  public static double of(double x) {
    if (!(Math.abs(x) < ORDINARY)) {
      return StrictMath.exp(x);
    }
    double shifted = x * (1 / (STEP_HIGH + STEP_LOW)) + ROUNDER;
    int steps = (int) Double.doubleToRawLongBits(shifted);
    double whole = shifted - ROUNDER;
    double r = (x - whole * STEP_HIGH) - whole * STEP_LOW;
    double power = POWERS_OF_TWO[steps & (STEPS - 1)];
    double rest = r + r * r * (1.0 / 2 + r * (1.0 / 6 + r * (1.0 / 24)));
    return (power + power * rest)
        * Double.longBitsToDouble((long) ((steps >> BITS) + Double.MAX_EXPONENT) << 52);
  }
}
