package io.tailtrim.source.table;

import io.tailtrim.UsageException;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;

/** The two settings that open-source Delta Lake needs in a session. */
public final class DeltaLake {
  private static final String EXTENSIONS = "spark.sql.extensions";
  private static final String EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String SESSION_CATALOG = "spark.sql.catalog.spark_catalog";
  private static final String CATALOG = "org.apache.spark.sql.delta.catalog.DeltaCatalog";

  private DeltaLake() {}

  /** Adds them for a session that is yet to start, if Delta's jars are there. */
  public static void configure(SparkConf conf) {
    if (isPresent()) {
      String others = conf.get(EXTENSIONS, "");
      if (!others.contains(EXTENSION)) {
        conf.set(EXTENSIONS, others.isBlank() ? EXTENSION : others + "," + EXTENSION);
      }
      conf.setIfMissing(SESSION_CATALOG, CATALOG);
    }
  }

  /** Delta itself checks only the catalog, but it is the extension that hides deleted rows. */
  static void requireConfigured(SparkSession spark) {
    if (!isPresent()) {
      return;
    }
    boolean extended =
        spark.conf().get(EXTENSIONS, "").contains(EXTENSION)
            || spark.sessionState().sqlParser().getClass().getName().startsWith("io.delta.");
    if (!extended || spark.conf().get(SESSION_CATALOG, "").isEmpty()) {
      throw new UsageException(
          "This Spark session was started without Delta Lake's settings. Start it with %s=%s and %s=%s."
              .formatted(EXTENSIONS, EXTENSION, SESSION_CATALOG, CATALOG));
    }
  }

  /** Whether open-source Delta is there. Databricks has its own, which needs no setting. */
  private static boolean isPresent() {
    return Utils.getContextOrSparkClassLoader().getResource(CATALOG.replace('.', '/') + ".class")
        != null;
  }
}
