package io.tailtrim.run;

import io.tailtrim.input.load.CovariateGaps;
import io.tailtrim.learner.fold.DrawnBlock;
import io.tailtrim.learner.fold.RepeatedKeys;
import io.tailtrim.learner.fold.RowKeys;
import io.tailtrim.learner.fold.TrainingPlan;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.SerialForm;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Gives every row its random draw. The rows stay where they are: their keys go out in one shuffle,
 * and the numbers of those that repeat come back in another.
 */
final class RowDraws {
  private static final long ROWS_PER_BUCKET = 500_000;

  /**
   * A block as the sample stores it, and as the learner reads it. The two come from one reading,
   * because a partition that is read again may give its rows in another order.
   */
  record Drawn(Block stored, DrawnBlock reopened) {}

  private RowDraws() {}

  static JavaRDD<Drawn> of(
      JavaRDD<Block> blocks, CovariateGaps gaps, TrainingPlan plan, long rows) {
    int buckets = Math.toIntExact(1 + rows / ROWS_PER_BUCKET);
    JavaRDD<byte[]> replies =
        JavaPairRDD.fromJavaRDD(
                blocks
                    .mapPartitionsWithIndex(
                        (partition, own) ->
                            stream(own)
                                .map(
                                    block ->
                                        new RowKeys(plan, gaps.reopen(block))
                                            .packets(partition, buckets))
                                .iterator(),
                        false)
                    .flatMap(RowDraws::addressed))
            .partitionBy(new HashPartitioner(buckets))
            .values()
            .mapPartitionsToPair(
                packets ->
                    RepeatedKeys.number(read(packets).toList()).stream()
                        .map(reply -> new Tuple2<>(reply.partition(), SerialForm.write(reply)))
                        .iterator())
            .partitionBy(new HashPartitioner(blocks.getNumPartitions()))
            .values();
    return blocks.zipPartitions(
        replies,
        (own, heard) -> {
          RepeatedKeys repeats = new RepeatedKeys(read(heard).toList());
          return stream(own)
              .map(block -> new Drawn(block, new RowKeys(plan, gaps.reopen(block)).draw(repeats)))
              .iterator();
        });
  }

  private static Iterator<Tuple2<Integer, byte[]>> addressed(List<RepeatedKeys.Packet> packets) {
    return IntStream.range(0, packets.size())
        .mapToObj(bucket -> new Tuple2<>(bucket, SerialForm.write(packets.get(bucket))))
        .iterator();
  }

  private static Stream<RepeatedKeys.Packet> read(Iterator<byte[]> packets) {
    return stream(packets).map(SerialForm::<RepeatedKeys.Packet>read);
  }

  /** Lazy, so that a task holds one block at a time. */
  static <T> Stream<T> stream(Iterator<T> values) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(values, Spliterator.ORDERED), false);
  }
}
