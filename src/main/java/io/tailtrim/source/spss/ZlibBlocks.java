package io.tailtrim.source.spss;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.ByteInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/** The cases of a .zsav file: zlib streams, one after another, up to a trailer. */
final class ZlibBlocks extends InputStream {
  private final FileContent content;
  private final ByteInput in;
  private final long trailerAt;
  private final Inflater inflater = new Inflater();
  private final byte[] packed = new byte[1 << 16];
  private int packedLength;
  private long unpacked;

  private ZlibBlocks(FileContent content, ByteInput in, long trailerAt) {
    this.content = content;
    this.in = in;
    this.trailerAt = trailerAt;
  }

  static InputStream of(SpssFile file) throws IOException {
    ByteInput in = new ByteInput(file.content(), file.casesAt(), file.order());
    try {
      long headerAt = in.unsigned(8);
      long trailerAt = in.unsigned(8);
      long trailerBytes = in.unsigned(8);
      if (headerAt != file.casesAt()
          || trailerAt < in.position()
          || trailerBytes != file.content().size() - trailerAt) {
        throw in.damaged("its compressed part has not the size that it states");
      }
      return new ZlibBlocks(file.content(), in, trailerAt);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] target, int from, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (inflater.finished()) {
        int left = inflater.getRemaining();
        inflater.reset();
        inflater.setInput(packed, packedLength - left, left);
      }
      count = inflate(target, from, length);
      if (count == 0 && !inflater.finished()) {
        boolean between = inflater.getBytesRead() == 0;
        if (inflater.needsDictionary() || (in.position() == trailerAt && !between)) {
          throw new ZipException("a compressed block is not whole");
        } else if (in.position() == trailerAt) {
          return -1;
        }
        packedLength = (int) Math.min(packed.length, trailerAt - in.position());
        in.fill(packed, packedLength);
        inflater.setInput(packed, 0, packedLength);
      }
    }
    unpacked += count;
    content.checkExpansion(content.file().bytes(), unpacked);
    return count;
  }

  private int inflate(byte[] target, int from, int length) throws ZipException {
    try {
      return inflater.inflate(target, from, length);
    } catch (DataFormatException e) {
      throw new ZipException("a compressed block is not valid");
    }
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
