package io.tailtrim.testing;

import java.nio.file.Path;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;

/** The one local session that the tests share. It uses Kryo, as many clusters do. */
public final class TestSpark {
  private TestSpark() {}

  public static synchronized SparkSession session() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.sql.shuffle.partitions", "2")
        .config(
            "spark.sql.warehouse.dir",
            Path.of("target", "warehouse-" + UUID.randomUUID()).toUri().toString())
        .getOrCreate();
  }
}
