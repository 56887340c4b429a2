package io.tailtrim.learner.fold;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Numbers the rows that share a key 0, 1, 2 and so on, across all the blocks, so that identical
 * rows get different draws. Each block sends its keys with their counts to buckets, which divide
 * the keys among them. A bucket replies with the first number that the block may use for each
 * repeated key.
 */
public final class RepeatedKeys {
  /**
   * Some keys of one block, in ascending order.
   *
   * @param block the position of the block's first row
   * @param values each key's count on the way to a bucket, and its first number on the way back
   */
  public record Packet(int partition, long block, long[] keys, long[] values)
      implements Serializable {}

  /** The repeated keys of one partition, ascending, and the number that each takes next. */
  private final long[] repeated;

  private final long[] nextNumbers;

  /**
   * Starts from all the replies to one partition's blocks. Their numbers for a key are consecutive,
   * so the lowest is enough, and a row need not be in the block that it was counted in.
   */
  public RepeatedKeys(List<Packet> replies) {
    long[] all = replies.stream().flatMapToLong(reply -> Arrays.stream(reply.keys())).toArray();
    Arrays.sort(all);
    repeated =
        IntStream.range(0, all.length)
            .filter(k -> k == 0 || all[k] != all[k - 1])
            .mapToLong(k -> all[k])
            .toArray();
    nextNumbers = new long[repeated.length];
    Arrays.fill(nextNumbers, Long.MAX_VALUE);
    for (Packet reply : replies) {
      for (int k = 0; k < reply.keys().length; k++) {
        int at = Arrays.binarySearch(repeated, reply.keys()[k]);
        nextNumbers[at] = Math.min(nextNumbers[at], reply.values()[k]);
      }
    }
  }

  boolean isRepeated(long key) {
    return Arrays.binarySearch(repeated, key) >= 0;
  }

  /** Takes the number of the partition's next row with this key, which is 0 for a unique key. */
  long next(long key) {
    int at = Arrays.binarySearch(repeated, key);
    return at < 0 ? 0 : nextNumbers[at]++;
  }

  /**
   * Counts a block's keys into one packet for each bucket. The keys must not be negative, and are
   * sorted in place.
   */
  static List<Packet> count(int partition, long block, long[] keys, int buckets) {
    Arrays.sort(keys);
    long[] distinct = new long[keys.length];
    long[] counts = new long[keys.length];
    List<Packet> packets = new ArrayList<>();
    for (int bucket = 0, i = 0; bucket < buckets; bucket++) {
      int size = 0;
      for (; i < keys.length && ((keys[i] >>> 32) * buckets) >>> 31 == bucket; i++) {
        if (size == 0 || keys[i] != distinct[size - 1]) {
          distinct[size] = keys[i];
          counts[size++] = 0;
        }
        counts[size - 1]++;
      }
      packets.add(
          new Packet(partition, block, Arrays.copyOf(distinct, size), Arrays.copyOf(counts, size)));
    }
    return packets;
  }

  /**
   * Answers the packets that reached one bucket. Only a block that has a repeated key gets a reply.
   */
  public static List<Packet> number(List<Packet> packets) {
    long[] repeated = repeatedKeys(packets);
    long[] taken = new long[repeated.length];
    List<Packet> replies = new ArrayList<>();
    for (Packet packet :
        packets.stream().sorted(Comparator.comparingLong(Packet::block)).toList()) {
      long[] keys = new long[packet.keys().length];
      long[] starts = new long[keys.length];
      int size = 0;
      for (int k = 0; k < keys.length; k++) {
        int at = Arrays.binarySearch(repeated, packet.keys()[k]);
        if (at >= 0) {
          keys[size] = repeated[at];
          starts[size++] = taken[at];
          taken[at] += packet.values()[k];
        }
      }
      if (size > 0) {
        replies.add(
            new Packet(
                packet.partition(),
                packet.block(),
                Arrays.copyOf(keys, size),
                Arrays.copyOf(starts, size)));
      }
    }
    return replies;
  }

  private static long[] repeatedKeys(List<Packet> packets) {
    LongStream.Builder all = LongStream.builder();
    for (Packet packet : packets) {
      for (int k = 0; k < packet.keys().length; k++) {
        all.add(packet.keys()[k]);
        if (packet.values()[k] > 1) {
          all.add(packet.keys()[k]);
        }
      }
    }
    long[] sorted = all.build().toArray();
    Arrays.sort(sorted);
    return IntStream.range(1, sorted.length)
        .filter(k -> sorted[k] == sorted[k - 1] && (k == 1 || sorted[k] != sorted[k - 2]))
        .mapToLong(k -> sorted[k])
        .toArray();
  }
}
