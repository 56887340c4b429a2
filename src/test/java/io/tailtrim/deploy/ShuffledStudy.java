package io.tailtrim.deploy;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.source.FrameTable;
import io.tailtrim.spark.Progress;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A boosted study of a frame whose partitions give their rows in another order at every reading, as
 * those that follow a shuffle may.
 */
public final class ShuffledStudy {
  private static final AtomicLong READINGS = new AtomicLong();

  private ShuffledStudy() {}

  /** Prints the results without and with the loss of an executor, which creates the named file. */
  public static void main(String[] args) {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      File marker = new File(args[0]);
      Runnable kill =
          () ->
              JavaSparkContext.fromSparkContext(spark.sparkContext())
                  .parallelize(List.of(1), 1)
                  .foreach(
                      one -> {
                        if (marker.createNewFile()) {
                          Runtime.getRuntime().halt(137);
                        }
                      });
      System.out.println("[" + run(spark, 2000, () -> {}) + "," + run(spark, 2000, kill) + "]");
    }
  }

  /** The result as JSON. The mishap comes once the learned columns have been cached. */
  public static String run(SparkSession spark, int rows, Runnable mishap) {
    Study study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates("x")
            .learner("boosted")
            .folds(2)
            .estimators("aipw")
            .build();
    Progress progress =
        new Progress() {
          @Override
          public void stage(String name) {
            if (name.endsWith("pass 1")) {
              mishap.run();
            }
          }

          @Override
          public void advance(long done, long total) {}
        };
    return Tailtrim.estimate(FrameTable.of(frame(spark, rows)), study, progress, null).toJson();
  }

  private static Dataset<Row> frame(SparkSession spark, int rows) {
    Dataset<Row> shuffled =
        spark
            .range(0, rows, 1, 2)
            .selectExpr("round(randn(1), 1) x", "randn(22) u", "round(randn(333)) e")
            .selectExpr("x", "x + u > 0 d", "3 * x + if(x + u > 0, 1, 0) + e y");
    return spark.createDataFrame(
        shuffled
            .repartition(rows > 10_000 ? 1 : 4, shuffled.col("y"))
            .javaRDD()
            .mapPartitions(
                partition -> {
                  List<Row> all = new ArrayList<>();
                  partition.forEachRemaining(all::add);
                  Collections.shuffle(all, new Random(READINGS.incrementAndGet()));
                  return all.iterator();
                }),
        shuffled.schema());
  }
}
