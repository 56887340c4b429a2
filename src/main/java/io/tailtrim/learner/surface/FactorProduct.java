package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A product of factors, which are kept in one order so that equal products are equal. */
record FactorProduct(List<FeatureFactor> factors) implements Serializable {
  static final FactorProduct ONE = new FactorProduct(List.of());

  private static final Comparator<FeatureFactor> ORDER =
      Comparator.comparingInt(FeatureFactor::feature)
          .thenComparing(FeatureFactor::shape)
          .thenComparingDouble(FeatureFactor::knot);

  FactorProduct times(FeatureFactor factor) {
    return new FactorProduct(
        Stream.concat(factors.stream(), Stream.of(factor)).sorted(ORDER).toList());
  }

  /** Whether this is the intercept or a straight line in one feature. */
  boolean isMainSlope() {
    return factors.size() <= 1
        && factors.stream().allMatch(factor -> factor.shape() == FeatureFactor.Shape.LINEAR);
  }

  boolean reads(int feature) {
    return factors.stream().anyMatch(factor -> factor.feature() == feature);
  }

  /** The products that lack one of the factors. */
  Stream<FactorProduct> parents() {
    return IntStream.range(0, factors.size())
        .mapToObj(
            left -> {
              List<FeatureFactor> rest = new ArrayList<>(factors);
              rest.remove(left);
              return new FactorProduct(List.copyOf(rest));
            });
  }

  /** Writes each row's value. */
  void evaluate(FeatureRows rows, double[] values) {
    Arrays.fill(values, 0, rows.size(), 1);
    for (FeatureFactor factor : factors) {
      factor.scale(rows.columns()[factor.feature()], rows.offset(), rows.size(), values);
    }
  }
}
