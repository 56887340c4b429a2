package io.tailtrim.source.spss;

import static io.tailtrim.source.spss.SpssDictionary.ELEMENT_BYTES;

import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.stored.RecordCursor;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.ZipException;

/** The cases of a file, which must be as many as it states. */
final class SpssRecords implements RecordCursor {
  static final double SYSTEM_MISSING = -Double.MAX_VALUE;

  private static final int PADDING = 0;
  private static final int END = 252;
  private static final int LITERAL = 253;
  private static final int SPACES = 254;
  private static final int MISSING = 255;

  private final SpssFile file;
  private final InputStream in;
  private final ByteBuffer row;
  private final byte[] codes = new byte[ELEMENT_BYTES];
  private int nextCode;
  private int codeCount;
  private long count;

  SpssRecords(SpssFile file) throws IOException {
    this.file = file;
    row = ByteBuffer.allocate(file.caseBytes()).order(file.order());
    in =
        file.compression() == SpssFile.Compression.ZLIB
            ? new BufferedInputStream(ZlibBlocks.of(file))
            : file.content().openAt(file.casesAt());
  }

  @Override
  public boolean next() throws IOException {
    int filled;
    try {
      filled =
          file.compression() == SpssFile.Compression.NONE
              ? in.readNBytes(row.array(), 0, row.capacity())
              : expand();
    } catch (ZipException | EOFException e) {
      throw file.content().damaged(SourceFailures.reason(e));
    }
    boolean whole = filled == row.capacity();
    count += whole ? 1 : 0;
    if (file.cases() >= 0 && (whole ? count > file.cases() : count < file.cases())) {
      throw file.content()
          .damaged(
              String.format(
                  Locale.ROOT,
                  "it states %,d rows, but holds %s",
                  file.cases(),
                  whole ? "more" : String.format(Locale.ROOT, "%,d", count)));
    } else if (!whole && filled > 0 && file.cases() < 0) {
      throw file.content().damaged("it ends within a row");
    }
    return whole;
  }

  /** Fills the row from one-byte codes, and returns how far it got. */
  private int expand() throws IOException {
    for (int at = 0; at < row.capacity(); at += ELEMENT_BYTES) {
      int code = code();
      switch (code) {
        case END -> {
          return at;
        }
        case LITERAL -> {
          if (in.readNBytes(row.array(), at, ELEMENT_BYTES) < ELEMENT_BYTES) {
            throw new EOFException("it ends within a row");
          }
        }
        case SPACES -> Arrays.fill(row.array(), at, at + ELEMENT_BYTES, (byte) ' ');
        case MISSING -> row.putDouble(at, SYSTEM_MISSING);
        default -> row.putDouble(at, code - file.bias());
      }
    }
    return row.capacity();
  }

  /** Codes come eight at a time, followed by the literal values among them. */
  private int code() throws IOException {
    int code = PADDING;
    while (code == PADDING) {
      if (nextCode == codeCount) {
        codeCount = in.readNBytes(codes, 0, codes.length);
        nextCode = 0;
      }
      code = codeCount == 0 ? END : Byte.toUnsignedInt(codes[nextCode++]);
    }
    return code;
  }

  @Override
  public double number(int variable) {
    return file.stored().get(variable).number(row);
  }

  @Override
  public String text(int variable) {
    return file.stored().get(variable).text(row, file.characters());
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
