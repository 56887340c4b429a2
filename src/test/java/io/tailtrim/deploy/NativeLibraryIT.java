package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** On a processor for which XGBoost has no library. */
class NativeLibraryIT {
  private static Command estimate() {
    return Command.java(Command.JAR + ":" + Command.jars("spark-3") + "/*")
        .with(
            "-XX:TieredStopAtLevel=1",
            "-Dos.arch=s390x",
            "io.tailtrim.cli.Main",
            "estimate",
            "--job",
            "jobs/example.conf");
  }

  @Test
  void theLinearLearnerNeverTouchesXgboost() {
    Command.Ended run = estimate().env("JAVA_TOOL_OPTIONS", "-verbose:class").run().succeeded();

    assertThat(run.out()).contains("io.tailtrim.run.Run ").doesNotContain("ml.dmlc");
  }

  @Test
  void theBoostedLearnerSaysWhatToInstall() {
    Command.Ended run = estimate().with("--learner", "boosted").run();

    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains("XGBoost's native library", "s390x", "install OpenMP");
  }

  @Test
  void adaptiveLearnsWithoutTreesAndSaysSo() {
    Command.Ended run = estimate().with("--adapt", "always", "--json").run().succeeded();
    assertThat(run.out()).contains("\"outcome\" : \"learned\"", "were learned without trees");
  }
}
