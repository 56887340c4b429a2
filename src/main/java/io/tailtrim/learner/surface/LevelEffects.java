package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.TrainingExamples;
import java.io.Serializable;

/**
 * A shift for each level of a category with too many levels for indicators, shrunk toward 0 as a
 * random effect is. A tree would need one split for every level.
 *
 * @param arms 1 for a shift that the arms share, or their number for one in each arm
 */
public record LevelEffects(int category, int arms, double[] shifts) implements Serializable {
  /** Where an arm is rare, a full step in log-odds overshoots. */
  private static final double LONGEST_LOGISTIC_STEP = 2;

  public static LevelEffects none(int category, int levels, int arms) {
    return new LevelEffects(category, arms, new double[levels * arms]);
  }

  private int cell(FeatureRows rows, int i) {
    int level = rows.levels()[category][rows.offset() + i];
    return level == FeatureRows.UNSEEN || arms == 1
        ? level
        : level * arms + rows.arms()[rows.offset() + i];
  }

  void addTo(FeatureRows rows, double sign, double[] margins) {
    for (int i = 0; i < rows.size(); i++) {
      int cell = cell(rows, i);
      margins[i] += cell == FeatureRows.UNSEEN ? 0 : sign * shifts[cell];
    }
  }

  /**
   * Takes one Newton step from margins that include these shifts. The shifts' variance, which
   * decides how far they shrink, is estimated by the method of moments.
   */
  LevelEffects improved(Loss loss, TrainingExamples rows, double[] margins) {
    Loss.Working working = loss.working(rows, margins);
    double[] pulls = new double[shifts.length];
    double[] masses = new double[shifts.length];
    for (int i = 0; i < rows.size(); i++) {
      int cell = cell(rows.inputs(), i);
      pulls[cell] += working.weights()[i] * (working.residuals()[i] + shifts[cell]);
      masses[cell] += working.weights()[i];
    }
    double noise = loss.noise(rows, working);
    double excess = 0;
    double mass = 0;
    for (int cell = 0; cell < shifts.length; cell++) {
      excess += masses[cell] > 0 ? pulls[cell] * pulls[cell] / masses[cell] - noise : 0;
      mass += masses[cell];
    }
    double[] next = new double[shifts.length];
    double longest = loss == Loss.LOGISTIC ? LONGEST_LOGISTIC_STEP : Double.MAX_VALUE;
    for (int cell = 0; cell < shifts.length && excess > 0; cell++) {
      double step = pulls[cell] / (masses[cell] + noise * mass / excess) - shifts[cell];
      next[cell] = shifts[cell] + Math.max(-longest, Math.min(longest, step));
    }
    return new LevelEffects(category, arms, next);
  }
}
