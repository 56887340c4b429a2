package io.tailtrim.learner.repeat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers the rows that share a key 0, 1, 2 and so on, across all the blocks, so that identical
 * rows get different draws. Each block sends its keys with their counts to buckets, which divide
 * the keys among them. A bucket replies with the first number that the block may use for each
 * repeated key.
 */
public final class RepeatedKeys {
  /** For each repeated key of one partition, the number that it takes next. */
  private final KeyTable nextNumbers;

  /**
   * Starts from all the replies to one partition's blocks. Their numbers for a key are consecutive,
   * so the lowest is enough, and a row need not be in the block that it was counted in.
   */
  public RepeatedKeys(List<Packet> replies) {
    nextNumbers = new KeyTable(size(replies));
    for (Packet reply : replies) {
      for (int k = 0; k < reply.size(); k++) {
        long key = reply.keys()[k];
        long step = reply.values()[k] - nextNumbers.get(key);
        nextNumbers.add(key, nextNumbers.has(key) ? Math.min(0, step) : step);
      }
    }
  }

  public boolean isRepeated(long key) {
    return nextNumbers.has(key);
  }

  /** Takes the number of the partition's next row with this key, which is 0 for a unique key. */
  public long next(long key) {
    return isRepeated(key) ? nextNumbers.add(key, 1) : 0;
  }

  /** Counts a block's keys, which must not be negative. */
  public static Packet count(int partition, long[] keys) {
    KeyTable counts = new KeyTable(keys.length);
    Packet.Builder distinct = new Packet.Builder(keys.length);
    for (long key : keys) {
      if (counts.add(key, 1) == 0) {
        distinct.add(key, partition, 1);
      }
    }
    Packet packet = distinct.take();
    if (packet.size() < keys.length) {
      Arrays.setAll(packet.values(), k -> counts.get(packet.keys()[k]));
    }
    return packet;
  }

  /**
   * Answers the packets that reached one bucket, in any order. Only a repeated key gets a reply.
   */
  public static Packet number(List<Packet> packets) {
    Packet repeated = repeated(packets);
    KeyTable taken = new KeyTable(repeated.size());
    IntStream.range(0, repeated.size())
        .mapToLong(k -> (long) repeated.partitions()[k] << Integer.SIZE | k)
        .sorted()
        .mapToInt(byPartition -> (int) byPartition)
        .forEach(k -> repeated.values()[k] = taken.add(repeated.keys()[k], repeated.values()[k]));
    return repeated;
  }

  private static Packet repeated(List<Packet> packets) {
    KeyTable counts = new KeyTable(size(packets));
    boolean any = false;
    for (Packet packet : packets) {
      for (int k = 0; k < packet.size(); k++) {
        any |= counts.add(packet.keys()[k], packet.values()[k]) + packet.values()[k] > 1;
      }
    }
    Packet.Builder repeated = new Packet.Builder(any ? size(packets) : 0);
    for (Packet packet : packets) {
      for (int k = 0; any && k < packet.size(); k++) {
        if (counts.get(packet.keys()[k]) > 1) {
          repeated.add(packet.keys()[k], packet.partitions()[k], packet.values()[k]);
        }
      }
    }
    return repeated.take();
  }

  private static int size(List<Packet> packets) {
    return Math.toIntExact(packets.stream().mapToLong(Packet::size).sum());
  }
}
