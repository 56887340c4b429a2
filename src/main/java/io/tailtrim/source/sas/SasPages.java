package io.tailtrim.source.sas;

import io.tailtrim.DataException;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.ByteInput;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;

/**
 * Steps through the pages of a SAS file. A page holds its counts, a table of subheaders, plain
 * rows, free space, a bit for each plain row that says whether it is deleted, and the subheaders
 * themselves. All but the counts may be empty.
 */
final class SasPages implements Closeable {
  // The bits of a page's type.
  private static final int HAS_DELETED = 0x80;
  private static final int KIND = 0xF00;
  private static final int DATA = 0x100;
  private static final int MIXED = 0x200;
  private static final int INDEX = 0x9000;

  // The bits of a subheader's state.
  private static final int UNUSED = 1;
  private static final int COMPRESSED = 4;

  private static final int PADDING = 4;
  private static final int BLANKS = 0x20202020;

  private final SasLayout layout;
  private final int word;
  private final ByteInput in;
  private final ByteBuffer page;
  private long number;
  private int type;
  private int subheaders;
  private int rows;

  /** Starts before the page with this number, counted from 0. */
  SasPages(FileContent content, SasLayout layout, long first) throws IOException {
    this.layout = layout;
    word = layout.word();
    number = first - 1;
    page = ByteBuffer.allocate(layout.pageBytes()).order(layout.order());
    in = new ByteInput(content, layout.headerBytes() + first * layout.pageBytes(), layout.order());
  }

  boolean next() throws IOException {
    if (number + 1 == layout.pages()) {
      return false;
    }
    number++;
    in.fill(page.array(), page.capacity());
    type = shortAt(4 * word);
    int kind = type & KIND;
    subheaders = kind == DATA || (type & INDEX) != 0 ? 0 : shortAt(4 * word + 4);
    boolean hasRows = kind == DATA || (kind == MIXED && (type & INDEX) == 0);
    rows = hasRows ? shortAt(4 * word + 2) - subheaders : 0;
    if (rows < 0 || pointer(subheaders) > page.capacity()) {
      throw overfull();
    }
    return true;
  }

  long number() {
    return number;
  }

  int subheaders() {
    return subheaders;
  }

  /**
   * An unused entry stands for free space, a deleted row, or the old place of a row that outgrew
   * it. Such a row has another entry in its new place.
   */
  Subheader subheader(int index) {
    int state = page.get(pointer(index) + 2 * word);
    long offset = wordAt(pointer(index));
    long length = wordAt(pointer(index) + word);
    if ((state & UNUSED) != 0 || length == 0) {
      return new Subheader(page.slice(0, 0), word, false);
    } else if (offset < pointer(subheaders) || length < 0 || length > page.capacity() - offset) {
      throw overfull();
    }
    ByteBuffer bytes = page.slice((int) offset, (int) length).order(page.order());
    return new Subheader(bytes, word, (state & COMPRESSED) != 0);
  }

  /** The number of plain rows, with the deleted ones. */
  int rows() {
    return rows;
  }

  /** The offset of the page's first uncompressed row. A page too small for its rows is refused. */
  int firstRow(int rowBytes) {
    int start = pointer(subheaders);
    if (start % 8 != 0 && start + PADDING <= page.capacity() && isPadded(start, rowBytes)) {
      start += PADDING;
    }
    if (rows > 0 && start + (long) rows * rowBytes > page.capacity()) {
      throw overfull();
    }
    return start;
  }

  /**
   * Whether four bytes of padding precede the rows. SAS always pads to a multiple of 8 bytes, but
   * Stat/Transfer does so only sometimes. Zeros may be padding or the start of a number, so the
   * page's count of free bytes is compared with both layouts.
   */
  private boolean isPadded(int start, int rowBytes) {
    if (!layout.imitated()) {
      return true;
    }
    long end = page.capacity();
    for (int i = 0; i < subheaders; i++) {
      end = subheader(i).length() == 0 ? end : Math.min(end, wordAt(pointer(i)));
    }
    long endOfRows = start + (long) rows * rowBytes;
    long unexplained = end - endOfRows - freeBytes();
    // If the unexplained bytes suit the bits that mark deleted rows, SAS itself wrote the page.
    long bits = Byte.SIZE * (unexplained - PADDING);
    if (bits >= rows && bits < (end - start) / rowBytes + Byte.SIZE) {
      return true;
    }
    boolean endsUnpadded =
        unexplained == 0 && (endOfRows + PADDING > end || page.getInt((int) endOfRows) == 0);
    return !endsUnpadded && (page.getInt(start) == 0 || page.getInt(start) == BLANKS);
  }

  boolean isDeleted(int row, long endOfRows) {
    if ((type & HAS_DELETED) == 0) {
      return false;
    }
    long free = freeBytes();
    if (free < 0 || free >= page.capacity() - endOfRows - row / 8) {
      throw overfull();
    }
    return (page.get((int) (endOfRows + free) + row / 8) & (0x80 >> (row % 8))) != 0;
  }

  byte[] bytes() {
    return page.array();
  }

  /** See {@link ByteInput#keep}. */
  void keep(long bytes) {
    in.keep(bytes);
  }

  private long freeBytes() {
    return wordAt(3 * word);
  }

  private int pointer(int index) {
    return 4 * word + 8 + 3 * word * index;
  }

  private int shortAt(int offset) {
    return Short.toUnsignedInt(page.getShort(offset));
  }

  private long wordAt(int offset) {
    return ByteInput.unsigned(page.array(), offset, word, page.order());
  }

  private DataException overfull() {
    return in.damaged(
        String.format(Locale.ROOT, "page %,d describes more than it holds", number + 1));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
