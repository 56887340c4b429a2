package io.tailtrim.spark;

import io.tailtrim.sample.SerialForm;
import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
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
    return reduce(parts, parts.getNumPartitions(), merge, fanIn, progress);
  }

  /** The same with the partitions shared among at most so many tasks, which changes no digit. */
  static <T> T reduce(
      JavaRDD<byte[]> parts, int tasks, Merge<T> merge, int fanIn, Progress progress) {
    int count = parts.getNumPartitions();
    if (count <= fanIn && count <= tasks) {
      return mergeInOrder(Jobs.collect(parts, progress), merge);
    }
    JavaRDD<Tuple2<Integer, byte[]>> numbered =
        parts.mapPartitionsWithIndex(
            (index, values) -> List.of(new Tuple2<>(index, values.next())).iterator(), false);
    JavaRDD<Tuple2<Integer, byte[]>> shared = tasks < count ? numbered.coalesce(tasks) : numbered;
    if (count <= fanIn) {
      return mergeInOrder(Jobs.collect(shared, progress).iterator(), merge);
    }
    return reduce(
        JavaPairRDD.fromJavaRDD(shared)
            .partitionBy(new HashPartitioner((count + fanIn - 1) / fanIn))
            .mapPartitions(
                pairs -> List.of(SerialForm.write(mergeInOrder(pairs, merge))).iterator()),
        merge,
        fanIn,
        progress);
  }

  private static <T> T mergeInOrder(Iterator<Tuple2<Integer, byte[]>> parts, Merge<T> merge) {
    Map<Integer, byte[]> byIndex = new TreeMap<>();
    parts.forEachRemaining(part -> byIndex.put(part._1(), part._2()));
    return mergeInOrder(byIndex.values(), merge);
  }

  private static <T> T mergeInOrder(Collection<byte[]> parts, Merge<T> merge) {
    return parts.stream().map(SerialForm::<T>read).reduce(merge).orElseThrow();
  }
}
