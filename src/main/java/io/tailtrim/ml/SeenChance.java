package io.tailtrim.ml;

import io.tailtrim.outcome.Family;
import io.tailtrim.outcome.Glm;
import io.tailtrim.sample.Layout;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The logit of having an outcome.
 *
 * @param arms what each arm adds to the index, control first
 */
record SeenChance(Index index, List<Double> arms) implements Serializable {

  static SeenChance of(Layout layout, Glm model, List<String> armKeys) {
    return new SeenChance(
        Index.of(layout, model.terms(), model.coefficients(), 0),
        armKeys.stream().map(key -> effect(model, key)).toList());
  }

  private static double effect(Glm model, String armKey) {
    return IntStream.range(1, model.terms().size())
        .filter(j -> model.terms().term(j).variable().equals(Layout.Variable.ARM))
        .filter(j -> model.terms().term(j).level().equals(armKey))
        .mapToDouble(j -> model.coefficients()[j])
        .sum();
  }

  double at(Covariates row, int arm) {
    return Family.LOGIT.mean(index.at(row) + arms.get(arm));
  }
}
