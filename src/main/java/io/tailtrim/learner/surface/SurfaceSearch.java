package io.tailtrim.learner.surface;

import io.tailtrim.learner.Loss;
import io.tailtrim.learner.TrainingExamples;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses a surface's products, in the manner of Friedman's MARS (1991). Trees need a great many
 * rows to follow a slope or a product, and what they miss of a confounder is bias.
 */
public final class SurfaceSearch {
  private static final int MOST_ROUNDS = 6;
  private static final int MOST_TERMS = 100;
  private static final int ROWS_PER_TERM = 10;
  private static final int EXPLORING_ROUND = 1;
  private static final double PRICE_RISE = 3;
  private static final int MOST_RISES = 8;

  private final Loss loss;
  private final TrainingExamples rows;
  private final SurfaceRegression regression;
  private final ProductCandidates candidates;
  private final List<FactorProduct> required;

  /** The features from {@code firstArm} on are the indicators of the arms. */
  public SurfaceSearch(Loss loss, TrainingExamples rows, int firstArm) {
    this.loss = loss;
    this.rows = rows;
    regression = new SurfaceRegression(loss, rows);
    // A cube that follows a wave goes astray in the tails. In log-odds that costs the likelihood
    // little, and gives some row a weight of a billion.
    candidates = new ProductCandidates(rows.inputs(), firstArm, loss != Loss.LOGISTIC);
    required = candidates.required();
  }

  public Surface find(TrainingExamples stopping) {
    return prune(search(MOST_ROUNDS), stopping);
  }

  /** Whether a surface is a plane in each arm. */
  public boolean isStraight(Surface surface) {
    return surface.products().stream().allMatch(candidates::isStraight);
  }

  /** A quick surface from one round, for use as another model's feature. */
  public Surface sketch() {
    return search(1).surface();
  }

  /** A surface of straight lines alone, in the features that earn their price. */
  public Surface straight() {
    SurfaceRegression.Fit fit = start();
    List<FactorProduct> lines =
        Stream.concat(required.stream(), WeakSlopes.slopes(rows.inputs().columns().length))
            .toList();
    return choose(lines, fit, loss.working(rows, fit.margins()), 1).surface();
  }

  private SurfaceRegression.Fit start() {
    return refit(
        required, Surface.of(List.of(FactorProduct.ONE), new double[] {loss.constant(rows)}));
  }

  private SurfaceRegression.Fit search(int rounds) {
    SurfaceRegression.Fit fit = start();
    if (loss != Loss.SQUARED) {
      // Seen from a constant, straight log-odds look like steps, which would level off in the
      // tails. A faint slope in an effect is as easily taken for a cube.
      fit = choose(candidates.slopes(), fit, loss.working(rows, fit.margins()), 1);
    }
    for (int round = 0; round < rounds; round++) {
      List<FactorProduct> before = fit.surface().products();
      Loss.Working working = loss.working(rows, fit.margins());
      List<FactorProduct> offered =
          candidates.extend(before, working, loss.noise(rows, working), round == EXPLORING_ROUND);
      fit = choose(offered, fit, working, 1);
      if (round >= EXPLORING_ROUND
          && Set.copyOf(before).equals(Set.copyOf(fit.surface().products()))) {
        break;
      }
    }
    return fit;
  }

  /**
   * Raises the prices step by step, and keeps the surface that does best on the stopping rows. The
   * first prices suit independent rows, and are too low where clusters make chance look like
   * signal.
   */
  private Surface prune(SurfaceRegression.Fit full, TrainingExamples stopping) {
    SurfaceRegression.Fit fit = full;
    Surface best = fit.surface();
    double[] leastLosses = heldOutLosses(best, stopping);
    double markup = 1;
    for (int rise = 0;
        rise < MOST_RISES && fit.surface().terms().size() > required.size();
        rise++) {
      markup *= PRICE_RISE;
      fit = choose(fit.surface().products(), fit, loss.working(rows, fit.margins()), markup);
      double[] losses = heldOutLosses(fit.surface(), stopping);
      // Less than a standard error would let a few unlucky rows throw out a true confounder.
      if (Loss.isClearlyLess(losses, leastLosses, 1)) {
        best = fit.surface();
        leastLosses = losses;
      }
    }
    return best;
  }

  private double[] heldOutLosses(Surface surface, TrainingExamples stopping) {
    return loss.each(stopping, surface.heldTo(rows.inputs(), loss).margins(stopping.inputs()));
  }

  /**
   * Chooses among the offered products, with every price multiplied by the markup. The offered list
   * must start with the products of the fit, and those with the required ones.
   */
  private SurfaceRegression.Fit choose(
      List<FactorProduct> offered, SurfaceRegression.Fit fit, Loss.Working working, double markup) {
    double[] responses = new double[rows.size()];
    Arrays.setAll(responses, i -> fit.margins()[i] + working.residuals()[i]);
    double[] prices = new double[offered.size()];
    Arrays.setAll(prices, j -> j < required.size() ? 0 : markup * candidates.price(offered.get(j)));
    Stepwise stepwise =
        new Stepwise(
            CrossProducts.of(offered, loss, rows.inputs(), responses, working.weights()),
            new double[offered.size()]);
    stepwise.takeFirst(fit.surface().terms().size());
    stepwise.choose(
        prices,
        loss.noise(rows, working),
        loss != Loss.LOGISTIC,
        required.size() + Math.min(MOST_TERMS, rows.size() / ROWS_PER_TERM));
    List<FactorProduct> chosen =
        Stream.concat(required.stream(), Arrays.stream(stepwise.chosen()).mapToObj(offered::get))
            .distinct()
            .toList();
    return loss != Loss.LOGISTIC
        ? regression.at(chosen, Surface.of(offered, stepwise.coefficients()).coefficients(chosen))
        : refit(chosen, fit.surface());
  }

  private SurfaceRegression.Fit refit(List<FactorProduct> products, Surface start) {
    return regression.fit(products, start, loss != Loss.LOGISTIC ? 1 : 3);
  }
}
