package io.tailtrim.ml;

import io.tailtrim.learner.fold.LogOddsPredictor;
import io.tailtrim.run.Run;
import io.tailtrim.sample.Layout;
import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * The boosted learner's log-odds, which the propensity recalibrates.
 *
 * @param names of those of each arm but the control, as the propensity knows them
 */
record LearnedOdds(LogOddsPredictor predictor, List<String> names) implements Serializable {

  static LearnedOdds of(Run run) {
    Layout layout = run.layout();
    return new LearnedOdds(
        run.learning().predictor(null),
        layout.learned().full().logOdds().stream().map(layout.numbers()::get).toList());
  }

  /** The trees take the numbers that were filled as the gaps that they were. */
  void addTo(Covariates row, Set<String> filled) {
    row.addNumbers(
        names,
        predictor.logOdds(
            predictor.numbers().stream()
                .mapToDouble(name -> filled.contains(name) ? Double.NaN : row.number(name))
                .toArray(),
            predictor.categories().stream().map(row::level).toArray(String[]::new)));
  }
}
