package io.tailtrim.source.stored;

import io.tailtrim.DataException;
import io.tailtrim.source.file.FileContent;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** Reads a binary file, and refuses any stated size that the file or the heap could not hold. */
public final class ByteInput implements Closeable {
  /**
   * The limit on {@link #keep}. Once parsed into objects, the bytes take up to ten times as much.
   */
  private static final long KEPT_BYTES = 48 << 20;

  private static final long FAR_BYTES = 1 << 20;

  private final FileContent content;
  private final byte[] number = new byte[Long.BYTES];
  private InputStream in;
  private ByteOrder order;
  private long position;
  private long kept;

  public ByteInput(FileContent content, long offset, ByteOrder order) throws IOException {
    this.content = content;
    this.order = order;
    require(offset);
    position = offset;
    in = content.openAt(offset);
  }

  public ByteOrder order() {
    return order;
  }

  public void order(ByteOrder newOrder) {
    order = newOrder;
  }

  public long position() {
    return position;
  }

  public long remaining() {
    return content.size() - position;
  }

  /** Reads into a new array, which counts towards the limit on memory. */
  public byte[] bytes(long count) throws IOException {
    require(count);
    keep(count);
    byte[] bytes = new byte[(int) count];
    fill(bytes, bytes.length);
    return bytes;
  }

  /** Counts memory that is about to be allocated, so that a false size cannot exhaust the heap. */
  public void keep(long bytes) {
    kept += bytes;
    if (kept > KEPT_BYTES) {
      throw new DataException(
          "%s states more than %d MB of names, labels or long strings, which is the limit. If it is not damaged, save it without those that the study does not need."
              .formatted(content.file().name(), KEPT_BYTES >> 20));
    }
  }

  public void fill(byte[] target, int count) throws IOException {
    require(count);
    if (in.readNBytes(target, 0, count) < count) {
      throw damaged("it is shorter than when it was listed");
    }
    position += count;
  }

  /** A whole number of one to eight bytes. */
  public long unsigned(int width) throws IOException {
    fill(number, width);
    return unsigned(number, 0, width, order);
  }

  public static long unsigned(byte[] bytes, int from, int width, ByteOrder order) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      int at = from + (order.equals(ByteOrder.BIG_ENDIAN) ? i : width - 1 - i);
      value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[at]);
    }
    return value;
  }

  public int int32() throws IOException {
    return (int) unsigned(Integer.BYTES);
  }

  public ByteBuffer buffer(long count) throws IOException {
    return ByteBuffer.wrap(bytes(count)).order(order);
  }

  public void skip(long count) throws IOException {
    require(count);
    position += count;
    if (count < FAR_BYTES || content.packed()) {
      in.skipNBytes(count);
    } else {
      in.close();
      in = content.openAt(position);
    }
  }

  private void require(long count) {
    if (count < 0) {
      throw damaged("it states an impossible size");
    } else if (count > remaining()) {
      throw damaged(
          String.format(
              Locale.ROOT,
              "it ends after %,d bytes, before all that it describes",
              content.size()));
    }
  }

  public DataException damaged(String symptom) {
    return content.damaged(symptom);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
