package io.tailtrim.propensity;

import static io.tailtrim.testing.Estimates.assertClose;
import static io.tailtrim.testing.Estimates.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Gram;
import io.tailtrim.terms.TermChoice;
import io.tailtrim.terms.Terms;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Estimates;
import io.tailtrim.testing.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Codes for no value that were left in a covariate. */
class FarValuesTest {
  private static final Data DATA = Data.random(55, 600, 1);

  private static Data withCode(boolean treated, double code, int... columns) {
    Data data =
        DATA.withColumn(0, x -> x)
            .withColumn(1, x -> x)
            .withArms(i -> i == 0 ? treated : DATA.d()[i]);
    Arrays.stream(columns).forEach(column -> data.x()[column][0] = code);
    return data;
  }

  private static PropensityModel fitWithoutTheRow(double[][] columns, String link) {
    Data rest =
        new Data(DATA.d(), DATA.y(), columns, DATA.p())
            .rows(IntStream.range(1, DATA.n()).toArray());
    return rest.analyse(rest.fitted().link(link).estimators("hajek")).propensity();
  }

  /**
   * The other rows want a positive coefficient, under which the row is certain of its arm and adds
   * nothing.
   */
  @ParameterizedTest
  @CsvSource({
    "logit, true, 999999999999",
    "probit, true, 999999999999",
    "laplace, true, 999999999999",
    "logit, false, -99999999",
    "probit, false, -1e15",
    "laplace, false, -9999999999",
    "logit, true, 1e20"
  })
  void onItsOwnSideTheRowLeavesTheOthersFitAlone(String link, boolean treated, double code) {
    PropensityModel without = fitWithoutTheRow(DATA.x(), link);
    for (Data data : List.of(withCode(treated, code, 0), withCode(treated, code, 0, 1))) {
      Analysis analysis = data.analyse(data.fitted().link(link).estimators("hajek"));
      assertThat(analysis.error()).isNull();
      assertThat(analysis.propensity().logLikelihood())
          .isCloseTo(without.logLikelihood(), within(1e-8));
      for (int j = 0; j < 4; j++) {
        assertClose(
            analysis.propensity().coefficients().get(j).estimate(),
            without.coefficients().get(j).estimate(),
            1e-7,
            "coefficient " + j);
        assertClose(
            analysis.propensity().coefficients().get(j).stdError(),
            without.coefficients().get(j).stdError(),
            1e-7,
            "error " + j);
      }
      assertThat(Estimates.codes(analysis))
          .contains("extreme-value")
          .doesNotContain("separation", "dropped-terms");
    }
  }

  /** Any positive coefficient would make the row impossible, so the maximum has it just below 0. */
  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit", "laplace"})
  void onTheWrongSideItHoldsItsCoefficientAtZero(String link) {
    Data data = withCode(false, 999999999999.0, 0);
    Analysis analysis = data.analyse(data.fitted().link(link).estimators("hajek"));
    assertThat(analysis.error()).isNull();
    assertThat(analysis.propensity().logLikelihood())
        .isCloseTo(
            fitWithoutTheRow(Arrays.copyOfRange(DATA.x(), 1, 3), link).logLikelihood(),
            within(1e-6));
    assertThat(analysis.warnings())
        .anySatisfy(w -> assertThat(w.message()).contains("\"x1\" holds 999999999999 (1 row"));
  }

  @Test
  void codesAreNamedAndHonestSkewIsNot() {
    Data ages =
        DATA.plusColumn(i -> i % 40 == 0 ? 999 : 20 + i % 61)
            .plusColumn(i -> i % 50 == 1 ? 9999998 + i % 100 / 50 : 100 + i % 83)
            .withOutcome(y -> y > 6 ? -999 : y);
    assertThat(ages.analyse(ages.fitted()).warnings())
        .anySatisfy(
            w ->
                assertThat(w.message())
                    .contains(
                        "\"x4\" holds 999 (15 rows",
                        "\"x5\" holds 9999999 (12 rows",
                        "\"y\" holds -999"));
    Data skewed =
        DATA.withColumn(1, x -> Math.exp(1.5 * x))
            .plusColumn(i -> i % 90 == 0 ? 1 : 0)
            .plusColumn(i -> i % 100);
    assertThat(Estimates.codes(skewed.analyse(skewed.fitted()))).doesNotContain("extreme-value");
  }

  @Test
  void exactCollinearityIsFoundInMillionsOfRows() {
    Random random = new Random(3);
    int n = 2_000_000;
    Data data = new Data(new boolean[n], new double[n], new double[3][n], new double[n]);
    for (int i = 0; i < n; i++) {
      data.x()[random.nextInt(10) < 7 ? 0 : 1 + random.nextInt(2)][i] = 1;
      data.d()[i] = random.nextInt(3) == 0;
    }
    MemorySample sample = data.sample(1);
    Rows rows = Rows.of(sample.census(), null, Arms.TWO.keys());
    Layout layout = Survey.of(data).layout();
    Terms terms = TermChoice.of(layout, layout.covariates(), rows.profile()).terms();
    SymmetricMatrix sums = Gram.of(rows, terms, Tile::ones).run(sample);
    // As much rounding as billions of rows would leave.
    sums.addToDiagonal(3, 1e-10 * sums.get(3, 3));
    assertThat(Gram.collinear(rows, terms, Tile::ones, sums).run(sample).stream())
        .containsExactly(3);
  }

  @Test
  void aTermThatIsOnlyNearlyCollinearStays() {
    Data near = DATA.plusColumn(i -> DATA.x()[1][i] + 3e-5 * Math.sin(i));
    Data apart = DATA.plusColumn(Math::sin);
    assertSame(
        near.analyse(near.fitted().estimators("hajek,aipw")),
        apart.analyse(apart.fitted().estimators("hajek,aipw")),
        1e-4);
  }
}
