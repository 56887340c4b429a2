package io.tailtrim.spark.scan;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/**
 * Parquet's codecs, except that a Snappy page is unpacked in one step. Parquet's own way copies it
 * four times, and is half the cost of reading numbers.
 */
record ParquetCodecs(CompressionCodecFactory usual, ParquetMemory memory)
    implements CompressionCodecFactory {

  /** Parquet asks for one for each column of a row group. */
  private static final class SnappyPages implements BytesInputDecompressor {
    private final ParquetMemory memory;
    private byte[] page = {};
    private boolean first = true;

    SnappyPages(ParquetMemory memory) {
      this.memory = memory;
    }

    /** A page lasts until the next one. The first lasts throughout, as it may be a dictionary. */
    @Override
    public BytesInput decompress(BytesInput packed, int size) throws IOException {
      ByteBuffer from = packed.toInputStream().slice(Math.toIntExact(packed.size()));
      if (!from.hasRemaining() && size == 0) {
        return BytesInput.empty();
      }
      int start = from.arrayOffset() + from.position();
      // Snappy writes as many bytes as the data says, whatever room there is.
      if (Snappy.uncompressedLength(from.array(), start, from.remaining()) != size) {
        throw new IOException("A page is not of the size that its header gives.");
      }
      byte[] into = page.length < size ? memory.borrow(size) : page;
      Snappy.uncompress(from.array(), start, from.remaining(), into, 0);
      page = first ? page : into;
      first = false;
      return BytesInput.from(ByteBuffer.wrap(into, 0, size).slice());
    }

    @Override
    public void decompress(ByteBuffer packed, int packedSize, ByteBuffer into, int size) {
      throw new UnsupportedOperationException("Only memory off the heap is read this way.");
    }

    @Override
    public void release() {}
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return codec == CompressionCodecName.SNAPPY
        ? new SnappyPages(memory)
        : usual.getDecompressor(codec);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return usual.getCompressor(codec);
  }

  @Override
  public void release() {
    usual.release();
  }
}
