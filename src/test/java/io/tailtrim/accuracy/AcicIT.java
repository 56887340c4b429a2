package io.tailtrim.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailtrim.testing.TestSpark;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The first three of the competition's sets that played no part in choosing the settings. */
class AcicIT {
  private static final Path DATA = Path.of("..", "shared", "data");

  @Test
  void theAdaptiveEstimatesAreCloseAndCover() {
    assumeTrue(Files.exists(DATA.resolve("acic2016.csv")), "The ACIC 2016 sets are not in " + DATA);
    // Twice the root mean squared errors that all the sets together must stay within.
    assertThat(
            new KnownEffects(TestSpark.session(), DATA).acic2016(set -> set % 2 == 0 && set <= 6))
        .hasSizeGreaterThan(3)
        .allMatch(
            score ->
                score.covers()
                    && Math.abs(score.error()) < (score.estimand().equals("att") ? 0.0214 : 0.032));
  }
}
