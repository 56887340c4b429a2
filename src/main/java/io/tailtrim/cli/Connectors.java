package io.tailtrim.cli;

import io.tailtrim.source.table.DeltaLake;
import org.apache.spark.SparkConf;
import org.apache.spark.util.Utils;

/** Turns on what a session needs to read tables, where the class path offers it. */
final class Connectors {
  private Connectors() {}

  /** Settings that the user gave are kept. */
  static void enable(SparkConf conf, boolean catalog) {
    // As in Spark's shells. Only for --table, since Hive makes a metastore where it finds none.
    if (catalog
        && Utils.classIsLoadable("org.apache.spark.sql.hive.HiveSessionStateBuilder")
        && Utils.classIsLoadable("org.apache.hadoop.hive.conf.HiveConf")) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
    DeltaLake.configure(conf);
  }
}
