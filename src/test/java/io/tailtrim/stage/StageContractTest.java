package io.tailtrim.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.outcome.ArmModel;
import io.tailtrim.outcome.Family;
import io.tailtrim.outcome.Glm;
import io.tailtrim.outcome.InArm;
import io.tailtrim.outcome.InverseWeight;
import io.tailtrim.outcome.Observation;
import io.tailtrim.outcome.Outcome;
import io.tailtrim.propensity.Exclusions;
import io.tailtrim.propensity.Link;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Tilt;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.TermChoice;
import io.tailtrim.terms.Terms;
import io.tailtrim.testing.Survey;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One contract for every stage and every factor: the derivatives that it states are its numerical
 * ones.
 */
class StageContractTest {
  private static final double STEP = 1e-6;
  private static final double TOLERANCE = 1e-6;

  /** Every class that is a factor. A lambda cannot state a dependence, so it has none to check. */
  private static final List<Class<?>> FACTORS = implementing(Factor.class);

  /** Stages at coefficients that solve nothing, so that no derivative vanishes by chance. */
  private record Models(Propensity.Fitted propensity, Glm seen, Glm outcome) {
    static Models of(Terms terms, Link link, int arms, Family family, double[][] coefficients) {
      Propensity.Fitted propensity =
          new Propensity.Fitted(
              terms, link, coefficients[0], new Exclusions(arms, List.of()), false);
      Glm seen =
          new Glm(
              terms,
              Family.LOGIT,
              tile -> tile.marks(tile.outcomes(0, 0), y -> !Double.isNaN(y)),
              Tile::ones,
              1,
              coefficients[1],
              false);
      return new Models(
          propensity,
          seen,
          new Glm(
              terms,
              family,
              new Outcome(0, 0),
              new InArm(1, new InverseWeight(propensity, new Observation(seen))),
              0.7,
              coefficients[2],
              false));
    }

    List<Stage> stages() {
      return List.of(propensity, seen, outcome);
    }

    /** A term for each way in which a later equation can depend on a stage. */
    List<RowTerm> terms() {
      Outcome y = new Outcome(0, 0.3);
      Factor omega = new InverseWeight(propensity, new Observation(seen));
      ArmModel model = new ArmModel(y, outcome, Optional.empty(), List.of());
      List<RowTerm> terms =
          new ArrayList<>(
              List.of(
                  model.predictions(new Tilt.Toward(propensity, 0)),
                  model.residuals(new InArm(1, omega)),
                  RowTerm.product(y, omega, new Tilt.Toward(propensity, 1)),
                  RowTerm.product(y, omega, new Tilt.Balanced(propensity)),
                  (tile, slopes) -> {
                    double[][] scores = outcome.scores(tile);
                    if (scores != null) {
                      outcome
                          .factor()
                          .orElseThrow()
                          .dependence()
                          .addSlopes(tile, scores[0], slopes);
                      slopes.add(outcome, 0, -1, outcome.curvature(tile, 0, 0));
                    }
                    return scores == null ? null : scores[0];
                  }));
      for (Class<?> kind : FACTORS) {
        Factor factor = make(kind, omega);
        // A limit on the score has a meaning for two arms only.
        if (propensity.indices() == 1 || !(factor instanceof Tilt.Cap)) {
          terms.add(RowTerm.product(y, factor));
        }
      }
      return terms;
    }

    /** A factor whose every argument depends on these stages, if its type can. */
    private Factor make(Class<?> kind, Factor omega) {
      Map<Class<?>, Object> byType =
          Map.of(
              int.class,
              1,
              double.class,
              0.3,
              Propensity.class,
              propensity,
              Glm.class,
              seen,
              Observation.class,
              new Observation(seen),
              Factor.class,
              omega);
      Constructor<?> constructor = kind.getDeclaredConstructors()[0];
      assertThat(byType.keySet())
          .as("the arguments of " + kind)
          .containsAll(List.of(constructor.getParameterTypes()));
      try {
        constructor.setAccessible(true);
        return (Factor)
            constructor.newInstance(
                Stream.of(constructor.getParameterTypes()).map(byType::get).toArray());
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"LOGIT, 2, LINEAR", "PROBIT, 2, LOGIT", "LAPLACE, 2, POISSON", "LOGIT, 4, LOGIT"})
  void derivativesAreTheNumericalOnes(Link link, int arms, Family family) {
    Survey survey = Survey.random(5, 200, arms).withGaps().weighted(i -> 1 + i % 3);
    MemorySample sample = survey.sample();
    Layout layout = survey.layout();
    Rows rows = Rows.of(sample.census(), null, layout.arms().keys());
    Terms terms = TermChoice.of(layout, layout.covariates(), rows.profile()).terms();
    Random random = new Random(6);
    double[][] at =
        Stream.of(arms - 1, 1, 1)
            .map(indices -> random.doubles(indices * terms.size(), -0.5, 0.5).toArray())
            .toArray(double[][]::new);
    Models models = Models.of(terms, link, arms, family, at);
    BiFunction<Models, Integer, Likelihood> likelihood =
        (of, s) -> rows.fold(() -> new Likelihood(of.stages().get(s), true)).run(sample);
    Function<Models, List<TermSum>> sums =
        of ->
            Pass.all(
                    of.terms().stream()
                        .map(term -> rows.fold(() -> new TermSum(of.stages(), term)))
                        .toList())
                .run(sample);
    List<TermSum> stated = sums.apply(models);
    for (int s = 0; s < at.length; s++) {
      Likelihood own = likelihood.apply(models, s);
      for (int j = 0; j < at[s].length; j++) {
        Models up = Models.of(terms, link, arms, family, moved(at, s, j, STEP));
        Models down = Models.of(terms, link, arms, family, moved(at, s, j, -STEP));
        Likelihood above = likelihood.apply(up, s);
        Likelihood below = likelihood.apply(down, s);
        assertSlope(own.gradient[j], above.value, below.value, "the equations of stage " + s);
        for (int k = 0; k < at[s].length; k++) {
          assertSlope(
              -own.information.whole().get(j, k),
              above.gradient[k],
              below.gradient[k],
              "the information of stage " + s);
        }
        List<TermSum> higher = sums.apply(up);
        List<TermSum> lower = sums.apply(down);
        for (int t = 0; t < stated.size(); t++) {
          assertSlope(
              stated.get(t).gradients[s][j],
              higher.get(t).total,
              lower.get(t).total,
              "term " + t + " in stage " + s);
        }
      }
    }
  }

  @Test
  void noStageOrFactorEscapesTheContract() {
    assertThat(implementing(Stage.class))
        .containsExactlyInAnyOrder(Propensity.Fitted.class, Glm.class);
    assertThat(FACTORS)
        .contains(Tilt.Toward.class, Tilt.Balanced.class, Tilt.Cap.class, InArm.class);
  }

  /** The concrete classes that implement the contract, among all the compiled ones. */
  private static List<Class<?>> implementing(Class<?> contract) {
    List<Class<?>> found = new ArrayList<>();
    try {
      Path root = Path.of(contract.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.sorted().toList()) {
          String name = root.relativize(file).toString().replace(File.separatorChar, '.');
          if (name.endsWith(".class")) {
            Class<?> kind =
                Class.forName(name.replaceAll("\\.class$", ""), false, contract.getClassLoader());
            if (contract.isAssignableFrom(kind) && !Modifier.isAbstract(kind.getModifiers())) {
              found.add(kind);
            }
          }
        }
      }
    } catch (IOException | URISyntaxException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
    return found;
  }

  private static double[][] moved(double[][] at, int stage, int j, double by) {
    double[][] moved = Arrays.stream(at).map(double[]::clone).toArray(double[][]::new);
    moved[stage][j] += by;
    return moved;
  }

  private static void assertSlope(double stated, double above, double below, String what) {
    assertThat(stated)
        .as(what)
        .isCloseTo((above - below) / (2 * STEP), within(TOLERANCE * Math.max(1, Math.abs(stated))));
  }
}
