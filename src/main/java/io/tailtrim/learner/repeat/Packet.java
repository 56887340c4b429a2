package io.tailtrim.learner.repeat;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Some keys that travel together.
 *
 * @param partitions where each key was met
 * @param values each key's count on the way to a bucket, and its first number on the way back
 */
public record Packet(long[] keys, int[] partitions, long[] values) implements Serializable {

  /** Collects at most a given number of keys at a time. */
  static final class Builder {
    private final Packet room;
    private int size;

    Builder(int most) {
      room = new Packet(new long[most], new int[most], new long[most]);
    }

    void add(long key, int partition, long value) {
      room.keys[size] = key;
      room.partitions[size] = partition;
      room.values[size++] = value;
    }

    int size() {
      return size;
    }

    /** Hands over the keys so far, and starts afresh. */
    Packet take() {
      int taken = size;
      size = 0;
      return new Packet(
          Arrays.copyOf(room.keys, taken),
          Arrays.copyOf(room.partitions, taken),
          Arrays.copyOf(room.values, taken));
    }
  }

  int size() {
    return keys.length;
  }
}
