package io.tailtrim.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import java.util.List;

/** Looks up and compares the rows of analyses. */
public final class Estimates {
  private Estimates() {}

  public static Estimate of(Analysis analysis, String estimator) {
    assertThat(analysis.error()).isNull();
    return analysis.estimates().stream()
        .filter(e -> e.estimator().equals(estimator))
        .findFirst()
        .orElseThrow();
  }

  public static List<String> codes(Analysis analysis) {
    return analysis.warnings().stream().map(warning -> warning.code().label()).toList();
  }

  /** To this share of the expected value, or of 0.01 if that is larger. */
  public static void assertClose(Double actual, Double expected, double share, String what) {
    if (expected == null) {
      assertThat(actual).as(what).isNull();
    } else {
      assertThat(actual)
          .as(what)
          .isCloseTo(expected, within(share * Math.max(0.01, Math.abs(expected))));
    }
  }

  /** Every estimate and its error. */
  public static void assertSame(Analysis actual, Analysis expected, double share) {
    assertThat(expected.estimates()).as(expected.error()).isNotEmpty();
    for (Estimate wanted : expected.estimates()) {
      Estimate got = of(actual, wanted.estimator());
      assertClose(got.estimate(), wanted.estimate(), share, wanted.estimator());
      assertClose(got.stdError(), wanted.stdError(), share, wanted.estimator() + " error");
      assertThat(got.trimmed()).as(wanted.estimator()).isEqualTo(wanted.trimmed());
    }
  }
}
