package io.tailtrim.ml;

import io.tailtrim.DataException;
import io.tailtrim.propensity.Exclusions;
import io.tailtrim.propensity.Link;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A propensity as it is saved: each arm's probability for any row.
 *
 * @param link null where the scores are supplied, and the one index is their column
 * @param indices of each arm against the control
 * @param limits the arms that fitting found impossible for some rows, in the order that they apply
 * @param atLimit whether a probability next to 0 stands for 0
 */
record ArmProbabilities(
    Settings.LinkName link, List<Index> indices, List<Limit> limits, boolean atLimit)
    implements Serializable {

  /**
   * Arms as bits: those ruled out at each level of a category, or else {@code beyond} where (x -
   * threshold) * side is positive.
   */
  record Limit(String term, Map<String, Integer> levels, int side, double threshold, int beyond)
      implements Serializable {
    static Limit of(Layout layout, Exclusions.Rule rule) {
      String term = layout.name(rule.variable());
      return rule instanceof Exclusions.Beyond number
          ? new Limit(term, null, number.side(), number.threshold(), 1 << number.arm())
          : new Limit(term, new TreeMap<>(((Exclusions.AtLevels) rule).ruledOut()), 0, 0, 0);
    }

    int ruledOut(Covariates row) {
      if (levels != null) {
        return levels.getOrDefault(row.level(term), 0);
      }
      return (row.number(term) - threshold) * side > 0 ? beyond : 0;
    }
  }

  static ArmProbabilities of(Layout layout, Propensity propensity, Settings.LinkName link) {
    if (!(propensity instanceof Propensity.Fitted fit)) {
      Index.Numeric score = new Index.Numeric(layout.numbers().get(layout.scoreColumn()), 0, 1, 1);
      return new ArmProbabilities(
          null, List.of(new Index(0, List.of(score), List.of())), List.of(), false);
    }
    int size = fit.terms().size();
    return new ArmProbabilities(
        link,
        IntStream.range(0, fit.coefficients().length / size)
            .mapToObj(arm -> Index.of(layout, fit.terms(), fit.coefficients(), arm * size))
            .toList(),
        fit.exclusions().rules().stream().map(rule -> Limit.of(layout, rule)).toList(),
        fit.atLimit());
  }

  /** Control first. The row's own arm is {@link Arms#NONE} where it is not known. */
  double[] at(Covariates row, int own) {
    double[] index = indices.stream().mapToDouble(ofArm -> ofArm.at(row)).toArray();
    if (link == null) {
      return supplied(index[0]);
    }
    Exclusions order = new Exclusions(index.length + 1, List.of());
    int ruledOut = 0;
    for (Limit limit : limits) {
      ruledOut = order.add(ruledOut, limit.ruledOut(row));
    }
    return Propensity.Fitted.ofRow(Link.of(link), index, ruledOut, atLimit, own);
  }

  private double[] supplied(double score) {
    if (score < 0 || score > 1) {
      throw new DataException(
          "Column \"%s\" holds %s, and a propensity must lie between 0 and 1."
              .formatted(indices.get(0).numbers().get(0).term(), score));
    }
    return new double[] {1 - score, score};
  }
}
