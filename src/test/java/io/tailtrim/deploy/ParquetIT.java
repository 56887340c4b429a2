package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.spark.scan.ParquetCase;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetIT {
  @Test
  void theFastReaderTakesEveryCaseOnSpark4(@TempDir Path folder) {
    Command.Ended run =
        Command.testProgram(ParquetCase.class, "spark-4").with(folder).in(folder).run();

    for (ParquetCase one : ParquetCase.values()) {
      assertThat(run.succeeded().out()).contains(one.name());
    }
  }
}
