package io.tailtrim.spark.scan;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.parquet.bytes.ByteBufferAllocator;

/**
 * The buffers of one reader's row group. They are used again for the next row group, by any task:
 * fresh ones would be zeroed, and copied by the garbage collector, at more than the cost of
 * reading.
 */
final class ParquetMemory implements ByteBufferAllocator {
  /** Smaller buffers are cheap to make. */
  private static final int LEAST_BYTES = 1 << 13;

  private static final int MOST_BYTES = 1 << 24;

  /** By length. The collector may take them whenever it likes. */
  private static final Map<Integer, Deque<WeakReference<byte[]>>> FREE = new ConcurrentHashMap<>();

  private final List<byte[]> lent = new ArrayList<>();

  /** At least so many bytes with arbitrary contents, until {@link #giveBack}. */
  byte[] borrow(int size) {
    if (size < LEAST_BYTES || size > MOST_BYTES) {
      return new byte[size];
    }
    int step = Integer.highestOneBit(size) / 4;
    int length = (size + step - 1) / step * step;
    byte[] array = null;
    while (array == null) {
      WeakReference<byte[]> found = free(length).pollLast();
      array = found == null ? new byte[length] : found.get();
    }
    lent.add(array);
    return array;
  }

  private static Deque<WeakReference<byte[]>> free(int length) {
    return FREE.computeIfAbsent(length, first -> new ConcurrentLinkedDeque<>());
  }

  /** Nothing that was borrowed may be read after this. */
  void giveBack() {
    lent.forEach(array -> free(array.length).add(new WeakReference<>(array)));
    lent.clear();
  }

  @Override
  public ByteBuffer allocate(int size) {
    return ByteBuffer.wrap(borrow(size), 0, size).slice();
  }

  /** Some versions of Parquet never call this, so {@link #giveBack} does its work. */
  @Override
  public void release(ByteBuffer buffer) {}

  @Override
  public boolean isDirect() {
    return false;
  }
}
