package io.tailtrim.learner.fold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tailtrim.DataException;
import io.tailtrim.sample.Census;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import io.tailtrim.testing.Survey;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrainingMemoryTest {
  private static final long MB = 1_000_000;

  /** 20,000 rows of 200 covariates: 32 MB as doubles, and 26 MB in each task that trains. */
  private final Survey survey = wide(20_000, 200);

  private final Census census = survey.sample().census();

  private static Survey wide(int rows, int columns) {
    double[][] x = new double[columns][];
    Arrays.fill(x, IntStream.range(0, rows).asDoubleStream().toArray());
    return new Survey(IntStream.range(0, rows).map(i -> i % 2).toArray(), x[0], x, null, null);
  }

  private void check(TrainingMemory memory, long learnerRows) {
    Settings settings = Settings.DEFAULTS.with(LearnerOptions.LEARNER_ROWS, learnerRows);
    memory.check(TrainingPlan.of(survey.layout(), survey.layout(), census, settings), census);
  }

  @Test
  void refusesWhatDoesNotFitAndAdvisesABoundThatDoes() {
    TrainingMemory memory = new TrainingMemory(300 * MB, 32 * MB, 8);

    Throwable refusal = catchThrowable(() -> check(memory, 1_000_000));

    assertThat(refusal)
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("0.4 GB", "8 tasks", "0.3 GB", "--learner-rows ", "TAILTRIM_HEAP");
    long advised =
        Long.parseLong(refusal.getMessage().replaceAll(".*--learner-rows (\\d+).*", "$1"));
    assertThat(advised).isBetween(2_000L, 10_000L);
    assertThatCode(() -> check(memory, advised)).doesNotThrowAnyException();
  }

  @Test
  void fewerTasksAtOnceNeedLess() {
    assertThatCode(() -> check(new TrainingMemory(300 * MB, 32 * MB, 2), 1_000_000))
        .doesNotThrowAnyException();
  }

  @Test
  void saysSoWhereNoBoundWouldDo() {
    assertThatThrownBy(() -> check(new TrainingMemory(120 * MB, 32 * MB, 2), 1_000_000))
        .hasMessageContaining("No value of --learner-rows");
  }
}
