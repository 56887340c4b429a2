package io.tailtrim.source.sas;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The two ways in which SAS compresses a row. In both, a command's byte has the kind of command in
 * its upper half and a small number in its lower half.
 */
enum RowCompression {
  /** {@code COMPRESS=CHAR}: each command copies bytes from the input, or repeats one. */
  RUN_LENGTH {
    @Override
    boolean step(ByteBuffer in, ByteBuffer out) {
      int command = next(in);
      int low = command & 0xF;
      int kind = command >> 4;
      switch (kind) {
        case 0, 1 -> copy(in, out, 64 + 256 * command + next(in));
        case 2 -> copy(in, out, 96 + low);
        case 4 -> repeat(out, 18 + 256 * low + next(in), in.get());
        case 5, 6, 7 -> repeat(out, 17 + 256 * low + next(in), FILLERS[kind - 5]);
        case 8, 9, 10, 11 -> copy(in, out, 1 + (command - 0x80));
        case 12 -> repeat(out, 3 + low, in.get());
        case 13, 14, 15 -> repeat(out, 2 + low, FILLERS[kind - 13]);
        default -> {
          return false;
        }
      }
      return true;
    }
  },

  /**
   * {@code COMPRESS=BINARY}, which is Ross Data Compression. Sixteen bits say which of the next
   * sixteen items are commands and which are plain bytes. A command repeats a byte, or a stretch of
   * the output so far.
   */
  ROSS {
    @Override
    boolean step(ByteBuffer in, ByteBuffer out) {
      int commands = (next(in) << 8) | next(in);
      for (int bit = 1 << 15; bit > 0 && in.hasRemaining(); bit >>= 1) {
        if ((commands & bit) == 0) {
          out.put(in.get());
          continue;
        }
        int command = next(in);
        int kind = command >> 4;
        int number = (command & 0xF) + (kind == 0 ? 0 : 16 * next(in));
        if (kind < 2) {
          repeat(out, number + (kind == 0 ? 3 : 19), in.get());
          continue;
        }
        int distance = number + 3;
        if (distance > out.position()) {
          return false;
        }
        for (int count = kind == 2 ? 16 + next(in) : kind; count > 0; count--) {
          out.put(out.get(out.position() - distance));
        }
      }
      return true;
    }
  };

  private static final byte[] FILLERS = {'@', ' ', 0};

  /** Whether the input was valid, and gave exactly the bytes of a row. */
  boolean expand(ByteBuffer in, byte[] row) {
    ByteBuffer out = ByteBuffer.wrap(row);
    try {
      while (in.hasRemaining()) {
        if (!step(in, out)) {
          return false;
        }
      }
    } catch (BufferUnderflowException | BufferOverflowException e) {
      return false;
    }
    return !out.hasRemaining();
  }

  /** Expands the next piece of the input, and says whether it was valid. */
  abstract boolean step(ByteBuffer in, ByteBuffer out);

  private static int next(ByteBuffer in) {
    return Byte.toUnsignedInt(in.get());
  }

  private static void copy(ByteBuffer in, ByteBuffer out, int count) {
    int from = out.arrayOffset() + advance(out, count);
    in.get(out.array(), from, count);
  }

  private static void repeat(ByteBuffer out, int count, byte value) {
    int from = out.arrayOffset() + advance(out, count);
    Arrays.fill(out.array(), from, from + count, value);
  }

  /** Sets aside the next bytes of the output, and gives the place of the first. */
  private static int advance(ByteBuffer out, int count) {
    if (count > out.remaining()) {
      throw new BufferOverflowException();
    }
    int from = out.position();
    out.position(from + count);
    return from;
  }
}
