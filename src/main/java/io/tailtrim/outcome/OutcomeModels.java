package io.tailtrim.outcome;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.OutcomeProfile;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.stage.Information;
import io.tailtrim.stage.Newton;
import io.tailtrim.stage.Problem;
import io.tailtrim.stage.Solved;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import io.tailtrim.terms.Gram;
import io.tailtrim.terms.OutcomeProducts;
import io.tailtrim.terms.Terms;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The regression of one outcome within each arm. */
public final class OutcomeModels {
  private final Rows rows;
  private final Designs designs;
  private final Outcome y;
  private final List<OutcomeProfile> profiles;
  private final Family family;
  private final int maxIterations;

  /**
   * The outcome is within the range of the model that the settings name.
   *
   * @param centered the outcome, measured from its mean
   * @param profiles of the outcome in each arm
   */
  public OutcomeModels(
      Rows rows,
      Designs designs,
      Outcome centered,
      List<OutcomeProfile> profiles,
      Settings settings) {
    this.rows = rows;
    this.designs = designs;
    this.profiles = profiles;
    family = Family.of(settings.get(ModelOptions.OUTCOME_MODEL));

    y = family == Family.LINEAR ? centered : new Outcome(centered.column(), 0);
    maxIterations = settings.get(ModelOptions.MAX_ITERATIONS);
  }

  /**
   * Fits the model to the rows of an arm with the weights u: R, or the inverse probability weights.
   */
  public Pass<ArmModel> fit(InArm weight, boolean plain) {
    Pass<ArmDesign> design =
        designs
            .of(weight.arm())
            .map(
                found -> {
                  found.requireMoreRows(profiles.get(weight.arm()).rows());
                  return found;
                });
    Glm flat = Glm.flat(designs.terms(), family, y, weight, profiles.get(weight.arm()).mean());
    Pass<ArmModel> model =
        family != Family.LINEAR
            ? design.then(found -> byNewton(found, flat))
            : byLeastSquares(
                design,
                flat,
                plain
                    ? design.map(ArmDesign::gram)
                    : design.and(
                        Gram.of(rows, flat.terms(), weight::weighted),
                        (found, sums) -> new Cholesky(sums, found.collinear())),
                weight);
    return model.and(
        designs.limits(),
        (fit, limits) ->
            new ArmModel(
                y,
                fit.mu(),
                fit.solved(),
                Stream.concat(limits.note().stream(), fit.notes().stream()).toList()));
  }

  private Pass<ArmModel> byLeastSquares(
      Pass<ArmDesign> design, Glm flat, Pass<Cholesky> gram, InArm weight) {
    Pass<OutcomeProducts> products = OutcomeProducts.of(rows, flat.terms(), weight::weighted, y);
    return Pass.afterAll(
        List.of(design, gram, products),
        () -> {
          Glm model =
              flat.at(
                  design.value().unseen().fill(gram.value().solve(products.value().withTerms())));
          return solved(design.value(), model, gram, List.of());
        });
  }

  private Pass<ArmModel> byNewton(ArmDesign design, Glm flat) {
    OutcomeProfile own = profiles.get(design.weight().arm());
    Problem problem =
        new Problem(
            "outcome model",
            rows,
            flat,
            design.collinear(),
            own.rows() - Math.max(own.zeros(), own.ones()),
            maxIterations);
    return Newton.solve(problem)
        .map(
            solution -> {
              Glm model =
                  flat.at(
                      design.unseen().fill(solution.coefficients()),
                      !solution.unbounded().isEmpty());
              List<String> terms =
                  solution.unbounded(flat.terms()).stream()
                      .map(Terms.Term::subject)
                      .distinct()
                      .toList();
              return solved(
                  design,
                  model,
                  Information.of(problem, model, solution.iterations()).map(Information::hessian),
                  solution.unbounded().isEmpty()
                      ? List.of()
                      : List.of(
                          "One arm's outcome model separates: "
                              + (terms.isEmpty() || !own.moments().varies()
                                  ? "the outcome never varies there"
                                  : "some outcomes are predicted without error by "
                                      + Listing.of(terms))
                              + ". Its error may be too small; name fewer terms in --outcome-covariates, or use --outcome-model linear."));
            });
  }

  private ArmModel solved(ArmDesign design, Glm model, Pass<Cholesky> hessian, List<String> notes) {
    return new ArmModel(
        y,
        model,
        Optional.of(
            new Solved(
                model, hessian.map(h -> gradient -> h.solve(design.unseen().fold(gradient))))),
        notes);
  }
}
