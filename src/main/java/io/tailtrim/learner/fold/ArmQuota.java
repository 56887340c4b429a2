package io.tailtrim.learner.fold;

import java.util.Arrays;

/**
 * Shares a bound on rows among the arms. The large arms give way, so a rare one keeps all it has.
 */
final class ArmQuota {
  private ArmQuota() {}

  /** The most rows that one arm may keep. */
  static long perArm(long[] armRows, long bound) {
    long[] ascending = Arrays.stream(armRows).sorted().toArray();
    long left = bound;
    for (int k = 0; k < ascending.length; k++) {
      long share = left / (ascending.length - k);
      if (ascending[k] > share) {
        return share;
      }
      left -= ascending[k];
    }
    return Long.MAX_VALUE;
  }

  /**
   * The share of each arm's rows to gather, so that the arm can fill its quota whichever fold is
   * left out.
   */
  static double[] rates(long[] armRows, long bound, int folds) {
    long[] outsideAFold = Arrays.stream(armRows).map(rows -> rows - rows / folds).toArray();
    double quota = (double) perArm(outsideAFold, bound);
    double withSlack = quota + 10 * Math.sqrt(quota);
    return Arrays.stream(outsideAFold)
        .mapToDouble(rows -> Math.min(1, withSlack / Math.max(1, rows)))
        .toArray();
  }
}
