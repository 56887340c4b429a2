package io.tailtrim.source;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Writes .sas7bdat files with the kinds of page that no free program writes. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here is a whole array.
final class SasWriter {
  enum Storing {
    PLAIN,
    UNPADDED,
    RUN_LENGTH,
    ROSS
  }

  private record Column(String name, boolean isText, int width, String format) {}

  /** The state is that of a subheader: 4 is compressed, 1 is deleted, and 2 is moved. */
  private record Entry(byte[] bytes, int state) {}

  static final int PAGE = 8192;
  private static final int ROWS_ON_PAGE = 5;

  private final int word;
  private final ByteOrder order;
  private final Storing storing;
  private final List<Column> columns = new ArrayList<>();
  private final List<Entry> rows = new ArrayList<>();
  private int encoding = 20;

  SasWriter(int word, boolean bigEndian, Storing storing) {
    this.word = word;
    this.storing = storing;
    order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  SasWriter encoding(int code) {
    encoding = code;
    return this;
  }

  SasWriter number(String name, int width, String format) {
    columns.add(new Column(name, false, width, format));
    return this;
  }

  SasWriter text(String name, int width) {
    columns.add(new Column(name, true, width, ""));
    return this;
  }

  /** Each value is a Double, the bits of one as a Long, or the bytes of a text. */
  SasWriter row(boolean deleted, Object... values) {
    ByteBuffer row = buffer(rowBytes());
    for (int i = 0; i < values.length; i++) {
      int width = columns.get(i).width();
      if (values[i] instanceof byte[] text) {
        row.put(text).put(ascii(" ".repeat(width - text.length)));
      } else {
        long bits = values[i] instanceof Double x ? Double.doubleToLongBits(x) : (Long) values[i];
        int from = order.equals(ByteOrder.BIG_ENDIAN) ? 0 : 8 - width;
        row.put(buffer(8).putLong(bits).array(), from, width);
      }
    }
    byte[] packed = isCompressed() ? compress(row.array()) : row.array();
    boolean shorter = packed.length < rowBytes();
    return stored(shorter ? packed : row.array(), (shorter ? 4 : 0) + (deleted ? 1 : 0));
  }

  SasWriter stored(byte[] bytes, int state) {
    rows.add(new Entry(bytes, state));
    return this;
  }

  /** The last column's name is on a last page, as it is after SAS has renamed a column. */
  byte[] bytes() {
    List<byte[]> pages = new ArrayList<>();
    for (int from = 0; from == 0 || from < rows.size(); from += ROWS_ON_PAGE) {
      List<Entry> some = rows.subList(from, Math.min(rows.size(), from + ROWS_ON_PAGE));
      List<Entry> entries = from == 0 ? dictionary() : new ArrayList<>();
      if (isCompressed()) {
        entries.addAll(some);
        pages.add(page(0, entries, List.of()));
        pages.add(page(0x9000, List.of(new Entry(new byte[rowBytes()], 0)), List.of()));
      } else {
        pages.add(page(from == 0 ? 0x200 : 0x100, entries, some));
      }
    }
    pages.add(page(0x400, List.of(block(columns.get(columns.size() - 1).name())), List.of()));
    ByteBuffer file = buffer(1024 + PAGE * pages.size());
    file.put(12, HexFormat.of().parseHex("c2ea8160b31411cfbd92080009c7318c181f1011"));
    file.put(32, (byte) (word == 8 ? '3' : '"')).put(35, file.get(32)).put(70, (byte) encoding);
    file.put(37, (byte) (order.equals(ByteOrder.BIG_ENDIAN) ? 0 : 1));
    file.putInt(192 + word, 1024).putInt(196 + word, PAGE);
    putWord(file, 200 + word, pages.size());
    file.put(208 + 2 * word, ascii(storing == Storing.UNPADDED ? "9.0000M0" : "9.0401M3"));
    file.position(1024);
    pages.forEach(file::put);
    return file.array();
  }

  private List<Entry> dictionary() {
    ByteBuffer size = subheader(0xF7F7F7F7, word == 8 ? 808 : 480);
    putWord(size, 5 * word, rowBytes());
    putWord(size, 6 * word, rows.stream().filter(row -> row.state() != 3).count());
    putWord(size, 7 * word, rows.stream().filter(row -> (row.state() & 3) == 1).count());
    putWord(size, 15 * word, ROWS_ON_PAGE);
    ByteBuffer count = subheader(0xF6F6F6F6, 3 * word);
    putWord(count, word, columns.size());
    StringBuilder text = new StringBuilder();
    if (isCompressed()) {
      place(size, size.capacity() - 118, text, storing == Storing.ROSS ? "SASYZCR2" : "SASYZCRL");
    }
    ByteBuffer names = list(-1, 8 * columns.size());
    ByteBuffer attributes = list(-4, (word + 8) * columns.size());
    List<ByteBuffer> parts = new ArrayList<>(List.of(size, count, names, attributes));
    for (int i = 0, offset = 0; i < columns.size(); offset += columns.get(i++).width()) {
      Column column = columns.get(i);
      boolean last = i == columns.size() - 1;
      names.putShort(word + 8 + 8 * i, (short) (last ? 1 : 0));
      place(names, word + 8 + 8 * i, last ? new StringBuilder() : text, column.name());
      int at = (word + 8) * (i + 1);
      putWord(attributes, at, offset);
      attributes.putInt(at + word, column.width());
      attributes.put(at + word + 6, (byte) (column.isText() ? 2 : 1));
      ByteBuffer format = subheader(-1026, 3 * word + 40);
      place(format, 3 * word + 22, text, column.format());
      parts.add(format);
    }
    List<Entry> entries = new ArrayList<>();
    parts.forEach(part -> entries.add(new Entry(part.array(), 0)));
    entries.add(2, block(text.toString()));
    if (entries.size() % 2 == 0) {
      // With an odd number of entries, the table of a 32-bit page ends where padding is due.
      entries.add(new Entry(new byte[0], 1));
    }
    return entries;
  }

  private byte[] page(int type, List<Entry> entries, List<Entry> plainRows) {
    ByteBuffer page = buffer(PAGE);
    int start = 4 * word + 8;
    int end = PAGE;
    for (Entry entry : entries) {
      end -= entry.bytes().length;
      putWord(page.put(end, entry.bytes()), start, end);
      putWord(page, start + word, entry.bytes().length);
      page.put(start + 2 * word, (byte) entry.state()).put(start + 2 * word + 1, (byte) 1);
      start += 3 * word;
    }
    // Stat/Transfer leaves out the padding, and the bits for deleted rows where there are none.
    start += storing == Storing.UNPADDED ? 0 : start % 8;
    int deleted = 0;
    for (int i = 0; i < plainRows.size(); i++, start += rowBytes()) {
      page.put(start, plainRows.get(i).bytes());
      deleted |= plainRows.get(i).state() << (7 - i);
    }
    if (storing != Storing.UNPADDED || deleted != 0) {
      page.put(--end, (byte) deleted);
    }
    putWord(page, 3 * word, end - start);
    page.putShort(4 * word, (short) (type | (deleted == 0 ? 0 : 0x80)));
    page.putShort(4 * word + 2, (short) (entries.size() + plainRows.size()));
    return page.putShort(4 * word + 4, (short) entries.size()).array();
  }

  /** Uses only the short commands for a run and for plain bytes. Tests spell out the others. */
  private byte[] compress(byte[] row) {
    List<byte[]> items = new ArrayList<>();
    for (int at = 0, run; at < row.length; at += run < 3 ? 1 : run) {
      run = 1;
      while (run < 18 && at + run < row.length && row[at + run] == row[at]) {
        run++;
      }
      if (storing == Storing.ROSS) {
        items.add(run < 3 ? new byte[] {row[at]} : new byte[] {(byte) (run - 3), row[at]});
      } else {
        items.add(new byte[] {(byte) (run < 3 ? 0x80 : 0xC0 + run - 3), row[at]});
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < items.size(); i++) {
      if (storing == Storing.ROSS && i % 16 == 0) {
        int commands = 0;
        for (int j = i; j < Math.min(items.size(), i + 16); j++) {
          commands |= (items.get(j).length - 1) << (15 - j % 16);
        }
        out.writeBytes(new byte[] {(byte) (commands >> 8), (byte) commands});
      }
      out.writeBytes(items.get(i));
    }
    return out.toByteArray();
  }

  private Entry block(String text) {
    return new Entry(list(-3, 4 + text.length()).put(word + 12, ascii(text)).array(), 0);
  }

  private static void place(ByteBuffer subheader, int at, StringBuilder block, String text) {
    subheader.putShort(at + 2, (short) (12 + block.length()));
    subheader.putShort(at + 4, (short) text.length());
    block.append(text);
  }

  private ByteBuffer list(int signature, int bytes) {
    return subheader(signature, 2 * word + 12 + bytes).putShort(word, (short) (8 + bytes));
  }

  private ByteBuffer subheader(int signature, int bytes) {
    ByteBuffer subheader = buffer(bytes);
    if (signature < -1026) {
      return subheader.putInt(0, signature);
    }
    putWord(subheader, 0, signature);
    return subheader;
  }

  private void putWord(ByteBuffer bytes, int at, long value) {
    int from = order.equals(ByteOrder.BIG_ENDIAN) ? 8 - word : 0;
    bytes.put(at, Arrays.copyOfRange(buffer(8).putLong(value).array(), from, from + word));
  }

  private boolean isCompressed() {
    return storing == Storing.RUN_LENGTH || storing == Storing.ROSS;
  }

  private int rowBytes() {
    return columns.stream().mapToInt(Column::width).sum();
  }

  private ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(order);
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
