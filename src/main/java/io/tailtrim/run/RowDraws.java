package io.tailtrim.run;

import io.tailtrim.input.load.CovariateGaps;
import io.tailtrim.learner.fold.DrawnBlock;
import io.tailtrim.learner.fold.RowKeys;
import io.tailtrim.learner.fold.TrainingPlan;
import io.tailtrim.learner.repeat.Hop;
import io.tailtrim.learner.repeat.Packet;
import io.tailtrim.learner.repeat.RepeatedKeys;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.SerialForm;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Gives every row its random draw. The rows stay where they are: their keys are shuffled out, and
 * the numbers of those that repeat come back.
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
    JavaRDD<Packet> counted =
        blocks.mapPartitionsWithIndex(
            (partition, own) ->
                stream(own)
                    .map(block -> new RowKeys(plan, gaps.reopen(block)).counted(partition))
                    .iterator(),
            false);
    return blocks.zipPartitions(
        replies(counted, buckets),
        (own, heard) -> {
          RepeatedKeys repeats = new RepeatedKeys(stream(heard).toList());
          return stream(own)
              .map(block -> new Drawn(block, new RowKeys(plan, gaps.reopen(block)).draw(repeats)))
              .iterator();
        });
  }

  /** The buckets' replies, each in the partition that sent its key. */
  static JavaRDD<Packet> replies(JavaRDD<Packet> counted, int buckets) {
    JavaRDD<Packet> numbered =
        send(counted, Hop.route(true, buckets))
            .mapPartitions(
                packets -> List.of(RepeatedKeys.number(stream(packets).toList())).iterator());
    return send(numbered, Hop.route(false, counted.getNumPartitions()));
  }

  private static JavaRDD<Packet> send(JavaRDD<Packet> packets, List<Hop> route) {
    JavaRDD<Packet> moved = packets;
    for (Hop hop : route) {
      moved =
          moved
              .mapPartitionsWithIndex((task, own) -> hop.deal(task, stream(own)).iterator(), false)
              .mapToPair(sent -> new Tuple2<>(sent.task(), SerialForm.write(sent.packet())))
              .partitionBy(new HashPartitioner(hop.destinations()))
              .map(received -> SerialForm.<Packet>read(received._2()));
    }
    return moved;
  }

  /** Lazy, so that a task holds one block at a time. */
  static <T> Stream<T> stream(Iterator<T> values) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(values, Spliterator.ORDERED), false);
  }
}
