package io.tailtrim.source.file;

import io.tailtrim.DataException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Locale;

/**
 * A file's bytes, for formats that are not read from front to back.
 *
 * @param packed whether they must be decompressed, so that reaching an offset means reading to it
 */
public record FileContent(Storage storage, DataFile file, boolean packed, long size)
    implements Serializable {

  /** Tables shrink by a factor of 3 to 30. Deflate's limit, on constant bytes, is about 1,000. */
  private static final long MOST_EXPANSION = 200;

  private static final long ALWAYS_ALLOWED_BYTES = 64 << 20;

  /** Reads a compressed file through, to learn its size and to have its checksum verified. */
  public static FileContent of(Storage storage, DataFile file) throws IOException {
    FileContent stored = asStored(storage, file);
    if (!storage.isCompressed(file)) {
      return stored;
    }
    try (InputStream in = storage.open(file)) {
      byte[] skipped = new byte[1 << 16];
      long size = 0;
      for (int count = in.read(skipped); count >= 0; count = in.read(skipped)) {
        size += count;
        stored.checkExpansion(file.bytes(), size);
      }
      return new FileContent(storage, file, true, size);
    } catch (IOException e) {
      throw Storage.damaged(file, e);
    }
  }

  static FileContent asStored(Storage storage, DataFile file) {
    return new FileContent(storage, file, false, file.bytes());
  }

  public InputStream openAt(long offset) throws IOException {
    if (!packed) {
      return storage.openAt(file, offset);
    }
    InputStream in = storage.open(file);
    try {
      in.skipNBytes(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Refuses a part of the file that unpacks to far more than any table would. */
  public void checkExpansion(long packedBytes, long unpackedBytes) {
    if (unpackedBytes > Math.max(ALWAYS_ALLOWED_BYTES, MOST_EXPANSION * packedBytes)) {
      throw new DataException(
          String.format(
              Locale.ROOT,
              "%s would unpack from %,d to at least %,d bytes, and the limit is %d times its size. If you trust the file, unpack it or export it as CSV.",
              file.name(),
              packedBytes,
              unpackedBytes,
              MOST_EXPANSION));
    }
  }

  public DataException wrongRowCount(long stated, long held) {
    return damaged(String.format(Locale.ROOT, "it states %,d rows, but holds %,d", stated, held));
  }

  /** The refusal of a file that contradicts itself or its format. */
  public DataException damaged(String symptom) {
    return new DataException(
        "%s is damaged or incomplete: %s. Check that it was copied whole, or save it again."
            .formatted(file.name(), symptom));
  }
}
