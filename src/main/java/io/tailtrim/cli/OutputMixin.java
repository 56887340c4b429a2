package io.tailtrim.cli;

import io.tailtrim.frontend.Under;
import io.tailtrim.output.OutputFolder;
import io.tailtrim.study.Topic;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;

/** The options that put a result in a folder. */
@Under(Topic.OUTPUT)
final class OutputMixin {
  @Under(Topic.COMMON)
  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Write result.json and estimates.csv here; estimate adds report.html.")
  private String folder;

  @Option(names = "--overwrite", description = "Replace an earlier result in that folder.")
  private boolean overwrite;

  boolean isGiven() {
    return folder != null;
  }

  /** Null if no folder was given. */
  OutputFolder claim(SparkSession spark) {
    return folder == null
        ? null
        : OutputFolder.claim(spark.sessionState().newHadoopConf(), folder, overwrite);
  }
}
