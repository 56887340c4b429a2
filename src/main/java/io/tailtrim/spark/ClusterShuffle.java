package io.tailtrim.spark;

import io.tailtrim.sample.Block;
import io.tailtrim.sample.ClusterScan;
import io.tailtrim.sample.SerialForm;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** The sums by cluster of a sample in an RDD. Only partial sums are shuffled, never the rows. */
final class ClusterShuffle {
  /** About the most that one task adds up. */
  private static final double SHARD_BYTES = 64e6;

  private static final int FAN_IN = 32;

  private ClusterShuffle() {}

  static List<ClusterScan.Squares> of(
      JavaRDD<Block> blocks, ClusterScan scan, long rows, Progress progress) {
    byte[] request = SerialForm.write(scan);
    int cores = Math.min(blocks.getNumPartitions(), blocks.context().defaultParallelism());
    int shards = (int) Math.max(cores, Math.ceil(rows * scan.bytesPerRow() / SHARD_BYTES));
    JavaRDD<byte[]> answers =
        JavaPairRDD.fromJavaRDD(
                blocks.mapPartitionsWithIndex(
                    (partition, rest) ->
                        new Packets(SerialForm.read(request), rest, shards, partition),
                    false))
            .partitionBy(new HashPartitioner(shards))
            .mapPartitions(
                packets -> {
                  // They arrive in any order, and are added in a fixed one.
                  Map<Long, byte[]> byOrigin = new TreeMap<>();
                  packets.forEachRemaining(
                      packet -> byOrigin.put(packet._2()._1(), packet._2()._2()));
                  return List.of(
                          SerialForm.write(
                              SerialForm.<ClusterScan>read(request)
                                  .square(
                                      byOrigin.values().stream()
                                          .map(SerialForm::<ClusterScan.Packet>read)
                                          .iterator())))
                      .iterator();
                });
    return OrderedTree.<List<ClusterScan.Squares>>reduce(
        answers, ClusterScan::merge, FAN_IN, progress);
  }

  /** A partition's packets by shard, each with a number that tells where it came from. */
  private static final class Packets implements Iterator<Tuple2<Integer, Tuple2<Long, byte[]>>> {
    private final ClusterScan scan;
    private final Iterator<Block> blocks;
    private final int shards;
    private long origin;
    private Iterator<ClusterScan.Packet> ready = Collections.emptyIterator();

    Packets(ClusterScan scan, Iterator<Block> blocks, int shards, int partition) {
      this.scan = scan;
      this.blocks = blocks;
      this.shards = shards;
      origin = (long) partition << Integer.SIZE;
    }

    @Override
    public boolean hasNext() {
      while (!ready.hasNext() && blocks.hasNext()) {
        ready = scan.spread(blocks, shards).iterator();
      }
      return ready.hasNext();
    }

    @Override
    public Tuple2<Integer, Tuple2<Long, byte[]>> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      ClusterScan.Packet packet = ready.next();
      return new Tuple2<>(packet.shard(), new Tuple2<>(origin++, SerialForm.write(packet)));
    }
  }
}
