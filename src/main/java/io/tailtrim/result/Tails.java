package io.tailtrim.result;

import java.util.List;
import java.util.Map;

/**
 * The tails of Z, and how much the answer leans on the choices made in them.
 *
 * @param estimator the first tail-trimming estimator asked for, whose Z this describes
 * @param trimmedRows the k rows dropped, most extreme first
 */
public record Tails(
    String estimator,
    List<HillPoint> hill,
    List<TrimPoint> trimCurve,
    List<TrimmedRow> trimmedRows) {

  /** The tail indices at count m; null where a tail is tied or has fewer than m values. */
  public record HillPoint(int m, Double leftIndex, Double rightIndex) {}

  /** The estimates had k rows been dropped. */
  public record TrimPoint(int k, double tailTrimmed, double biasCorrected) {}

  /** A dropped row, with the values of its {@code --id} columns. */
  public record TrimmedRow(
      Map<String, String> ids, boolean treated, double outcome, double propensity, double z) {}
}
