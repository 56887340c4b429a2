package io.tailtrim.result;

import java.util.List;

/** How the propensity is spread in each arm. */
public record Overlap(Arm treated, Arm control) {

  /**
   * One arm, whose rows weigh |h|.
   *
   * @param histogram row counts in equal bins of the propensity from 0 to 1
   * @param effectiveSize Kish's: the squared sum of the weights over their sum of squares
   * @param meanWeight the sum of the arm's weights over the rows of both arms; 1 when all is well
   * @param shareBeyondOtherArm the share of this arm's rows outside the other arm's range of scores
   */
  public record Arm(
      long rows,
      List<Long> histogram,
      double minPropensity,
      double maxPropensity,
      Double effectiveSize,
      Double largestWeight,
      Double meanWeight,
      double shareBeyondOtherArm) {}
}
