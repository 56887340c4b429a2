package io.tailtrim.deploy;

import io.tailtrim.spark.scan.QueryCase;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryIT {
  @Test
  void everyWayOfReadingGivesTheRowsOfCollectOnSpark4(@TempDir Path folder) {
    Command.testProgram(QueryCase.class, "spark-4").with(folder, 24).in(folder).run().succeeded();
  }
}
