package io.tailtrim.spark;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Merges one value from each partition, always in the order of the partitions, so the same input
 * gives the same digits. Spark's own treeReduce merges in whatever order the parts arrive.
 */
final class OrderedTree {
  /** Merges the second value into the first. */
  interface Merge<T> extends BinaryOperator<T>, Serializable {}

  private OrderedTree() {}

  /**
   * No task, nor the driver, receives more than {@code fanIn} values. There is at least one
   * partition.
   */
  static <T> T reduce(JavaRDD<byte[]> parts, Merge<T> merge, int fanIn, Progress progress) {
    JavaRDD<byte[]> level = parts;
    while (level.getNumPartitions() > fanIn) {
      level = narrow(level, merge, fanIn);
    }
    return mergeInOrder(Jobs.collect(level, progress), merge);
  }

  private static <T> JavaRDD<byte[]> narrow(JavaRDD<byte[]> parts, Merge<T> merge, int fanIn) {
    int width = (parts.getNumPartitions() + fanIn - 1) / fanIn;
    return JavaPairRDD.fromJavaRDD(
            parts.mapPartitionsWithIndex(
                (index, values) -> List.of(new Tuple2<>(index, values.next())).iterator(), false))
        .partitionBy(new HashPartitioner(width))
        .mapPartitions(
            pairs -> {
              Map<Integer, byte[]> byIndex = new TreeMap<>();
              pairs.forEachRemaining(pair -> byIndex.put(pair._1(), pair._2()));
              return List.of(Wire.write(mergeInOrder(byIndex.values(), merge))).iterator();
            });
  }

  private static <T> T mergeInOrder(Collection<byte[]> parts, Merge<T> merge) {
    return parts.stream().map(Wire::<T>read).reduce(merge).orElseThrow();
  }
}
