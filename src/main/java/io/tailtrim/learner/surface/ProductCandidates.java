package io.tailtrim.learner.surface;

import io.tailtrim.learner.FeatureRows;
import io.tailtrim.learner.Loss;
import io.tailtrim.learner.surface.FeatureFactor.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes products that might improve a surface. Each proposal adds one factor to a parent: a
 * product that the surface has, such a product less one factor, or a single feature.
 */
final class ProductCandidates {
  private static final int MOST_FACTORS = 3;
  private static final int MOST_PARENTS = 160;
  private static final int MOST_NEW = 60;
  private static final int MOST_PER_FEATURE = 3;

  /**
   * A price is the fall in the sum of squares that a product must bring to be kept, in units of the
   * fall that a useless product brings by chance. Interactions and knots cost more, because there
   * are more of them to choose from.
   */
  private static final double TERM_PRICE = 9;

  private static final double INTERACTION_PRICE = 4;
  private static final double KNOT_PRICE = 6;
  private static final double LEAST_GAIN = 4;

  private record Offer(FactorProduct parent, FeatureFactor factor, double worth) {}

  private static final Comparator<Offer> BEST_FIRST =
      (a, b) -> Double.compare(b.worth(), a.worth());

  private final FeatureRows inputs;
  private final int firstArm;
  private final boolean powers;
  private final List<FeatureBins> features;

  /**
   * The features from {@code firstArm} on are the indicators of the arms.
   *
   * @param powers whether a feature may be multiplied by itself
   */
  ProductCandidates(FeatureRows inputs, int firstArm, boolean powers) {
    this.powers = powers;
    this.inputs = inputs;
    this.firstArm = firstArm;
    features =
        IntStream.range(0, inputs.columns().length)
            .mapToObj(j -> new FeatureBins(inputs, j, powers))
            .toList();
  }

  /**
   * The products that every surface has: the intercept, and a shift for each arm but the control.
   */
  List<FactorProduct> required() {
    return Stream.concat(
            Stream.of(FactorProduct.ONE),
            IntStream.range(firstArm, features.size())
                .mapToObj(j -> FactorProduct.ONE.times(new FeatureFactor(j, Shape.STEP_ABOVE, 0))))
        .toList();
  }

  /**
   * The required products, followed by a straight line in each feature that has more than two
   * values.
   */
  List<FactorProduct> slopes() {
    Stream<FeatureFactor> lines =
        features.stream()
            .flatMap(feature -> feature.factors().stream())
            .filter(factor -> factor.shape() == Shape.LINEAR);
    return Stream.concat(
            required().stream(), lines.limit(MOST_PARENTS).map(FactorProduct.ONE::times))
        .toList();
  }

  /** What a product must gain to be kept. */
  double price(FactorProduct product) {
    return TERM_PRICE
        + INTERACTION_PRICE * Math.max(0, degree(product) - 1)
        + product.factors().stream().mapToDouble(this::knotPrice).sum();
  }

  /** Whether a product is a line in one covariate, as a step between its only two values is. */
  boolean isStraight(FactorProduct product) {
    return degree(product) <= 1
        && product.factors().stream()
            .allMatch(
                factor ->
                    factor.shape() == Shape.LINEAR
                        || factor.shape() == Shape.GAP
                        || features.get(factor.feature()).isTwoValued());
  }

  private double knotPrice(FeatureFactor factor) {
    return switch (factor.shape()) {
      case LINEAR, SQUARE, CUBE, GAP -> 0;
      default -> features.get(factor.feature()).isTwoValued() ? 0 : KNOT_PRICE;
    };
  }

  private long degree(FactorProduct product) {
    return product.factors().stream().filter(factor -> factor.feature() < firstArm).count();
  }

  /**
   * The present products, followed by the most promising new ones.
   *
   * @param explore whether to try every pair of features, which finds an interaction whose features
   *     have no effect alone
   */
  List<FactorProduct> extend(
      List<FactorProduct> present, Loss.Working working, double noise, boolean explore) {
    List<Offer> offers = new ArrayList<>();
    List<FactorProduct> parents = parents(present, explore);
    ParentSums sums = new ParentSums(parents, features, inputs, working);
    for (int p = 0; p < parents.size(); p++) {
      FactorProduct parent = parents.get(p);
      for (int j = 0; j < features.size(); j++) {
        if (powers || !parent.reads(j)) {
          offers.addAll(best(parent, features.get(j), sums.gains(p, j), noise));
        }
      }
    }
    offers.sort(BEST_FIRST);
    Set<FactorProduct> products = new LinkedHashSet<>(present);
    for (int k = 0; k < offers.size() && products.size() < present.size() + MOST_NEW; k++) {
      products.add(offers.get(k).parent().times(offers.get(k).factor()));
      products.add(offers.get(k).parent());
    }
    return List.copyOf(products);
  }

  private List<FactorProduct> parents(List<FactorProduct> present, boolean explore) {
    IntStream used =
        present.stream()
            .flatMap(product -> product.factors().stream())
            .mapToInt(FeatureFactor::feature);
    IntStream unused =
        IntStream.range(0, features.size()).filter(j -> explore && !features.get(j).isTwoValued());
    Stream<FactorProduct> simplest =
        IntStream.concat(used, unused)
            .boxed()
            .flatMap(
                j ->
                    features.get(j).factors().stream()
                        .filter(factor -> factor.shape() != Shape.GAP)
                        .limit(1))
            .map(FactorProduct.ONE::times);
    return Stream.of(present.stream(), present.stream().flatMap(FactorProduct::parents), simplest)
        .flatMap(products -> products)
        .filter(product -> degree(product) < MOST_FACTORS)
        .distinct()
        .limit(MOST_PARENTS)
        .toList();
  }

  private List<Offer> best(
      FactorProduct parent, FeatureBins feature, double[] gains, double noise) {
    List<Offer> offers = new ArrayList<>();
    for (int f = 0; f < gains.length; f++) {
      if (gains[f] > LEAST_GAIN * noise) {
        FeatureFactor factor = feature.factors().get(f);
        offers.add(new Offer(parent, factor, gains[f] / noise - knotPrice(factor) / 2));
      }
    }
    offers.sort(BEST_FIRST);
    return offers.subList(0, Math.min(MOST_PER_FEATURE, offers.size()));
  }
}
