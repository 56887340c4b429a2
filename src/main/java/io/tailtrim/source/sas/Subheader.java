package io.tailtrim.source.sas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An entry in a page's table of contents: a part of the dictionary, or a row of a compressed file.
 *
 * @param bytes a view of the page, which is empty if the entry is not in use
 * @param word the width in bytes of an offset or a count
 * @param compressed whether it is a row that must be expanded
 */
record Subheader(ByteBuffer bytes, int word, boolean compressed) {
  static final int ROW_SIZE = 0xF7F7F7F7;
  static final int COLUMN_COUNT = 0xF6F6F6F6;
  static final int NAMES = -1;
  static final int TEXT = -3;
  static final int ATTRIBUTES = -4;
  static final int FORMAT = -1026;

  private static final int LAST_LIST = -7;

  int length() {
    return bytes.limit();
  }

  /** The code for a part of the dictionary. A row may begin with the same bytes by chance. */
  int signature() {
    if (compressed || length() < 3 * word) {
      return 0;
    }
    int first = bytes.getInt(0);
    boolean inSecondHalf =
        word == 8
            && bytes.order().equals(ByteOrder.BIG_ENDIAN)
            && first != ROW_SIZE
            && first != COLUMN_COUNT;
    return inSecondHalf ? bytes.getInt(4) : first;
  }

  /**
   * Whether this is a list of the dictionary, which may stand among the rows. It is told from a row
   * by stating its own length.
   */
  boolean isList() {
    int signature = signature();
    return signature < 0 && signature >= LAST_LIST && shortAt(word) == length() - 2 * word - 4;
  }

  int shortAt(int offset) {
    return Short.toUnsignedInt(bytes.getShort(offset));
  }

  long wordAt(int offset) {
    return word == 8 ? bytes.getLong(offset) : bytes.getInt(offset);
  }
}
