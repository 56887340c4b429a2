package io.tailtrim.estimator;

import io.tailtrim.propensity.Scores;
import java.io.Serializable;

/** The weight t |h| of a normalised estimator, where the tilt t chooses the population. */
interface Weighting extends Serializable {

  double weight(Scores scores, int row);

  /** The weight's derivative in the index. That of the own arm's probability is score * own. */
  double slope(Scores scores, int row);

  /** Whether the rule left the row out or changed its score. */
  default boolean alters(Scores scores, int row) {
    return false;
  }

  /** The tilts 1, p, q and pq. */
  enum Target implements Weighting {
    ALL,
    TREATED,
    CONTROLS,
    OVERLAP;

    @Override
    public double weight(Scores scores, int row) {
      return switch (this) {
        case ALL -> 1 / scores.own()[row];
        case TREATED, CONTROLS -> scores.of(this == TREATED)[row] / scores.own()[row];
        case OVERLAP -> scores.other()[row];
      };
    }

    @Override
    public double slope(Scores scores, int row) {
      if (this == (scores.treated() ? TREATED : CONTROLS)) {
        return 0;
      }
      return this == OVERLAP
          ? -scores.score()[row] * scores.own()[row]
          : -scores.score()[row] / scores.own()[row];
    }
  }

  /** Crump's rule: only rows with a propensity in [limit, 1 - limit]. */
  record Cutoff(double limit) implements Weighting {
    @Override
    public double weight(Scores scores, int row) {
      return alters(scores, row) ? 0 : Target.ALL.weight(scores, row);
    }

    @Override
    public double slope(Scores scores, int row) {
      return alters(scores, row) ? 0 : Target.ALL.slope(scores, row);
    }

    @Override
    public boolean alters(Scores scores, int row) {
      return outside(scores, row, limit);
    }
  }

  /** The propensity clipped to [limit, 1 - limit]. */
  record Cap(double limit) implements Weighting {
    @Override
    public double weight(Scores scores, int row) {
      return 1 / Math.min(1 - limit, Math.max(limit, scores.own()[row]));
    }

    @Override
    public double slope(Scores scores, int row) {
      return alters(scores, row) ? 0 : Target.ALL.slope(scores, row);
    }

    @Override
    public boolean alters(Scores scores, int row) {
      return outside(scores, row, limit);
    }
  }

  /** Judged on p at both ends: for a supplied 0.9, 1 - p falls just short of 0.1. */
  private static boolean outside(Scores scores, int row, double limit) {
    double p = scores.of(true)[row];
    return p < limit || p > 1 - limit;
  }
}
