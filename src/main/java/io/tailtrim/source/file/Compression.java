package io.tailtrim.source.file;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.FramedSnappyCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** A file's compression. It is told by the first bytes where it can be, since names often lie. */
enum Compression {
  GZIP("\\x1F\\x8B"),
  BZIP2("BZh[1-9](1AY&|\\x17rE8)"),
  XZ("\\xFD7zXZ"),
  ZSTANDARD("\\(\\xB5/\\xFD|[P-_]\\*M\\x18"),
  FRAMED_LZ4("\\x04\"M\\x18"),
  FRAMED_SNAPPY("\\xFF\\x06\\x00\\x00sNaP"),
  ZIP(ZippedFile.SIGNATURE),
  /** Hadoop's own formats have no signature. Its blocks start with their length. */
  HADOOP_BLOCKS("[\\x00-\\x08].*\\.(snappy|lz4)$"),
  HADOOP_DEFLATE(".*\\.deflate$"),
  NONE("");

  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature, Pattern.DOTALL);
  }

  static Compression of(Storage storage, DataFile file, InputStream in) throws IOException {
    in.mark(8);
    String start = FileFormat.latin1(in.readNBytes(8)) + "/" + file.name();
    in.reset();
    Compression found =
        Stream.of(values())
            .filter(kind -> kind.signature.matcher(start).lookingAt())
            .findFirst()
            .orElseThrow();
    return found == ZIP && ZippedFile.nameIn(storage, file).isEmpty() ? NONE : found;
  }

  InputStream decompress(Storage storage, DataFile file, InputStream in) throws IOException {
    return switch (this) {
      case NONE -> in;
      case GZIP -> new GzipMembers(in);
      case BZIP2 -> new BZip2CompressorInputStream(in, true);
      case XZ -> new XZCompressorInputStream(in, true);
      case ZSTANDARD -> new ZstdCompressorInputStream(in);
      case FRAMED_LZ4 -> new FramedLZ4CompressorInputStream(in, true);
      case FRAMED_SNAPPY -> new FramedSnappyCompressorInputStream(in);
      case ZIP -> {
        in.close();
        yield ZippedFile.open(storage, file);
      }
      case HADOOP_BLOCKS, HADOOP_DEFLATE ->
          new CompressionCodecFactory(storage.configuration())
              .getCodec(file.path())
              .createInputStream(this == HADOOP_BLOCKS ? wholeBlocks(file, in) : in);
    };
  }

  /** Hadoop takes a block that is cut short for the end of the file. */
  private static InputStream wholeBlocks(DataFile file, InputStream stored) {
    return new FilterInputStream(stored) {
      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        int count = super.read(bytes, from, length);
        if (count < 0) {
          throw Storage.damaged(file, new EOFException("it ends inside a block"));
        }
        return count;
      }
    };
  }

  /**
   * Reads gzip streams that follow each other in one file. Java's reader stops between two if no
   * more bytes have arrived yet, and that of Commons refuses the zeros with which some programs pad
   * a file.
   */
  private static final class GzipMembers extends FilterInputStream {
    private final InputStream stored;

    GzipMembers(InputStream stored) throws IOException {
      super(new GzipCompressorInputStream(stored));
      this.stored = stored;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int count = in.read(bytes, from, length);
      while (count < 0 && hasMore()) {
        in = new GzipCompressorInputStream(stored);
        count = in.read(bytes, from, length);
      }
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    private boolean hasMore() throws IOException {
      int next;
      do {
        stored.mark(1);
        next = stored.read();
      } while (next == 0);
      stored.reset();
      return next > 0;
    }
  }
}
