package io.tailtrim.testing;

import org.apache.spark.sql.SparkSession;

/** For tests that run as programs on another Spark, where {@link TestSpark} does not link. */
public final class ProgramSession {
  private ProgramSession() {}

  public static SparkSession start() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .getOrCreate();
  }
}
