package io.tailtrim.run;

import io.tailtrim.learner.repeat.Packet;
import io.tailtrim.learner.repeat.RepeatedKeys;
import io.tailtrim.linalg.Hashing;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/**
 * For scripts/benchmark: {@code PacketCount PARTITIONS...} numbers the keys of so many partitions
 * in as many buckets, checks the numbers, and prints how many packets Spark shuffled.
 */
public final class PacketCount {
  /** Every partition has the same keys, so every bucket replies to every partition. */
  private static final int KEYS = 5_000;

  private PacketCount() {}

  public static void main(String[] args) throws TimeoutException {
    try (SparkSession spark =
        SparkSession.builder()
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate()) {
      for (String partitions : args) {
        System.out.println("packets-" + partitions + " " + of(spark, Integer.parseInt(partitions)));
      }
    }
  }

  static long of(SparkSession spark, int partitions) throws TimeoutException {
    AtomicLong packets = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            packets.addAndGet(end.taskMetrics().shuffleWriteMetrics().recordsWritten());
          }
        };
    JavaRDD<Packet> counted =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
            .map(partition -> RepeatedKeys.count(partition, keys().toArray()));
    spark.sparkContext().addSparkListener(listener);
    try {
      long wrong =
          RowDraws.replies(counted, partitions)
              .mapPartitionsWithIndex(
                  (partition, replies) -> {
                    RepeatedKeys repeats = new RepeatedKeys(RowDraws.stream(replies).toList());
                    return keys()
                        .filter(key -> !repeats.isRepeated(key) || repeats.next(key) != partition)
                        .iterator();
                  },
                  false)
              .count();
      if (wrong > 0) {
        throw new IllegalStateException(wrong + " keys did not get their partition's number.");
      }
      spark.sparkContext().listenerBus().waitUntilEmpty();
      return packets.get();
    } finally {
      spark.sparkContext().removeSparkListener(listener);
    }
  }

  private static LongStream keys() {
    return LongStream.range(0, KEYS).map(k -> Hashing.mix(k) >>> 1);
  }
}
