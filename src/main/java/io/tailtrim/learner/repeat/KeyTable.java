package io.tailtrim.learner.repeat;

/** A number for each of some keys, which are hashes and are not negative. */
final class KeyTable {
  /** Open addressing: each slot holds a key's complement, or 0. */
  private final long[] slots;

  private final long[] values;

  /** Has room for so many keys. */
  KeyTable(int most) {
    slots = new long[Math.multiplyExact(Integer.highestOneBit(most + most / 2 + 1), 2)];
    values = new long[slots.length];
  }

  private int slot(long key) {
    int slot = (int) key & (slots.length - 1);
    while (slots[slot] != 0 && slots[slot] != ~key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  boolean has(long key) {
    return slots[slot(key)] != 0;
  }

  /** A key that was never given a number has 0. */
  long get(long key) {
    return values[slot(key)];
  }

  /** Adds to a key's number, and returns what it was before. */
  long add(long key, long amount) {
    int slot = slot(key);
    slots[slot] = ~key;
    values[slot] += amount;
    return values[slot] - amount;
  }
}
