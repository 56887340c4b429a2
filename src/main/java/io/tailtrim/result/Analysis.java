package io.tailtrim.result;

import java.util.List;

/**
 * The findings for one outcome in one subgroup.
 *
 * @param group the subgroup's value, or null without {@code --by}
 * @param error why this analysis has no estimates, or null. With an error the estimates and the
 *     balance are empty, and the propensity, overlap and tails are null
 * @param estimates in the order asked for; the first is the headline
 * @param tails null unless a tail-trimming estimator was asked for
 * @param poolCurve {@code aipw-pooled} against its pool size; empty unless that was asked for
 */
public record Analysis(
    String outcome,
    String group,
    String error,
    RowCounts rows,
    Arms treatment,
    PropensityModel propensity,
    List<Estimate> estimates,
    List<Balance> balance,
    Overlap overlap,
    Tails tails,
    List<PoolPoint> poolCurve,
    List<Warning> warnings,
    List<String> notes) {

  /** Which value of the treatment column was taken as which arm. */
  public record Arms(String column, String treated, String control) {}

  /** The estimate of {@code aipw-pooled} at one pool size. */
  public record PoolPoint(int pool, double estimate) {}
}
