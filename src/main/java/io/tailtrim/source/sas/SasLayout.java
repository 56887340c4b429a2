package io.tailtrim.source.sas;

import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.ByteInput;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/**
 * What a file's header says of the pages that follow it.
 *
 * @param word the width in bytes of an offset or a count: 4 or 8
 * @param encoding the number that SAS gives to the encoding of the text
 * @param imitated whether another program may have written the file: Stat/Transfer states a release
 *     such as 9.0000M0
 */
record SasLayout(
    int word,
    boolean bigEndian,
    int encoding,
    boolean imitated,
    int headerBytes,
    int pageBytes,
    long pages)
    implements Serializable {
  private static final int LEAST_PAGE_BYTES = 1 << 10;
  static final int MOST_PAGE_BYTES = 1 << 24;

  static SasLayout read(FileContent content) throws IOException {
    byte[] bytes;
    try (ByteInput in = new ByteInput(content, 0, ByteOrder.LITTLE_ENDIAN)) {
      bytes = in.bytes(LEAST_PAGE_BYTES);
    }
    ByteBuffer header = ByteBuffer.wrap(bytes);
    int word = header.get(32) == '3' ? 8 : 4;
    boolean bigEndian = header.get(37) == 0;
    header.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int sizes = header.get(35) == '3' ? 200 : 196;
    int headerBytes = header.getInt(sizes);
    int pageBytes = header.getInt(sizes + 4);
    long pages = ByteInput.unsigned(bytes, sizes + 8, word, header.order());
    if (Math.min(headerBytes, pageBytes) < LEAST_PAGE_BYTES
        || Math.max(headerBytes, pageBytes) > MOST_PAGE_BYTES) {
      throw content.damaged("it states a header or pages of an impossible size");
    }
    long room = Math.max(0, content.size() - headerBytes) / pageBytes;
    if (pages < 1 || pages > room) {
      throw content.damaged(
          String.format(Locale.ROOT, "it states %,d pages, but has room for %,d", pages, room));
    }
    String release = new String(bytes, sizes + 16 + word, 8, StandardCharsets.ISO_8859_1);
    int encoding = Byte.toUnsignedInt(header.get(70));
    return new SasLayout(
        word, bigEndian, encoding, release.endsWith(".0000M0"), headerBytes, pageBytes, pages);
  }

  ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }
}
