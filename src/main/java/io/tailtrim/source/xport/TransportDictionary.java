package io.tailtrim.source.xport;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.result.Listing;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.file.FileFormat;
import io.tailtrim.source.sas.SasCell;
import io.tailtrim.source.sas.SasDictionary;
import io.tailtrim.source.sas.SasVariables;
import io.tailtrim.source.stored.ByteInput;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the description of a transport file's columns, and counts its rows. The file is a series of
 * 80-byte cards. Each section begins with a header card, and blanks fill up its last card.
 */
public final class TransportDictionary {
  private static final int CARD = 80;
  private static final String HEADER = "HEADER RECORD*******";
  private static final int NUMBERS_AT = 48;
  private static final int NUMBER = 1;
  private static final int TEXT = 2;
  private static final int MOST_ROW_BYTES = 1 << 24;

  private final FileContent content;
  private final ByteInput in;
  private final TextDecoder characters;
  private final byte[] card = new byte[CARD];
  private final List<String> members = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<SasCell> cells = new ArrayList<>();
  private boolean longNames;
  private int rowBytes;

  private TransportDictionary(FileContent content, ByteInput in, TextDecoder characters) {
    this.content = content;
    this.in = in;
    this.characters = characters;
  }

  /** Reads a transport file or a .sas7bdat file, since {@code --format sas} stands for both. */
  public static StoredFile readEither(FileContent content, TextDecoder characters)
      throws IOException {
    byte[] head = content.storage().head(content.file(), HEADER.length());
    return FileFormat.latin1(head).equals(HEADER)
        ? read(content, characters)
        : SasDictionary.read(content, characters);
  }

  private static StoredFile read(FileContent content, TextDecoder characters) throws IOException {
    try (ByteInput in = new ByteInput(content, 0, ByteOrder.BIG_ENDIAN)) {
      return new TransportDictionary(content, in, characters).read();
    }
  }

  private TransportFile read() throws IOException {
    in.fill(card, CARD);
    longNames = isHeader("LIBRARY", "LIBV8", true);
    require("LIBRARY", "LIBV8");
    in.skip(2 * CARD);
    in.fill(card, CARD);
    require("MEMBER", "MEMBV8");
    long descriptionBytes = number(74, 4);
    readMemberName();
    in.skip(CARD);
    in.fill(card, CARD);
    require("NAMESTR", "NAMSTV8");
    readColumns(number(NUMBERS_AT, 10), descriptionBytes);
    // Long labels and the full names of long formats may come next. Neither is needed.
    do {
      in.fill(card, CARD);
    } while (!isHeader("OBS", "OBSV8", longNames));
    long stated = longNames ? number(NUMBERS_AT, 15) : 0;
    long rowsAt = in.position();
    long rows = countRows(stated);
    return new TransportFile(content, characters, variables, cells, rowsAt, rowBytes, rows);
  }

  private void readMemberName() throws IOException {
    in.skip(CARD);
    members.add(characters.decode(in.bytes(CARD), 8, longNames ? 32 : 8));
  }

  /** A column's description has 140 bytes, or 136 in a file from VMS. */
  private void readColumns(long count, long descriptionBytes) throws IOException {
    if (count == 0) {
      throw new DataException(content.file().name() + " has no columns. Check --input.");
    } else if (count < 0 || (descriptionBytes != 140 && descriptionBytes != 136)) {
      throw invalid();
    }
    for (int i = 0; i < count; i++) {
      byte[] column = in.bytes(descriptionBytes);
      int kind = ByteBuffer.wrap(column).getShort(0);
      int width = ByteBuffer.wrap(column).getShort(4);
      boolean valid = kind == NUMBER ? width >= 2 && width <= 8 : kind == TEXT && width > 0;
      if (!valid || rowBytes + width > MOST_ROW_BYTES) {
        throw invalid();
      }
      String longName = longNames ? characters.decode(column, 88, 32) : "";
      String name = longName.isEmpty() ? characters.decode(column, 8, 8) : longName;
      String format = characters.decode(column, 56, 8);
      variables.add(SasVariables.of(i, name, kind == TEXT, format));
      cells.add(new SasCell(rowBytes, width));
      rowBytes += width;
    }
    in.skip(Math.floorMod(-in.position(), CARD));
  }

  /**
   * Counts the rows, leaving out the blanks that fill up the last card. A row with a number is
   * never blank. Where all columns are text, a blank row counts unless it could be that filling.
   *
   * @param stated the count that some files of version 8 state, or at most 0
   */
  private long countRows(long stated) throws IOException {
    long bytes = in.remaining();
    long filled = filledBytes();
    boolean onlyText = variables.stream().allMatch(v -> v.type() == Variable.Type.TEXT);
    long used = onlyText ? Math.max(filled, bytes - CARD + 1) : filled;
    long room = bytes / rowBytes;
    long rows = (used + rowBytes - 1) / rowBytes;
    if (in.remaining() > 0 || filled > room * rowBytes) {
      throw in.damaged("it ends in the middle of a row, or of a record of 80 bytes");
    } else if (stated <= 0) {
      return Math.min(rows, room);
    } else if (stated < rows || stated > (onlyText ? room : rows)) {
      throw content.wrongRowCount(stated, rows);
    }
    return stated;
  }

  /**
   * Counts the bytes of the rows up to the last byte that is not blank. It reads every card, since
   * nothing else shows whether a second data set follows.
   */
  private long filledBytes() throws IOException {
    long start = in.position();
    long filled = 0;
    while (in.remaining() >= CARD) {
      in.fill(card, CARD);
      if (isHeader("MEMBER", "MEMBV8", longNames)) {
        readMemberName();
      }
      int blanks = 0;
      while (blanks < CARD && card[CARD - 1 - blanks] == ' ') {
        blanks++;
      }
      filled = blanks == CARD ? filled : in.position() - blanks - start;
    }
    if (members.size() > 1) {
      throw new UsageException(
          "%s is a SAS transport file of %d data sets: %s. Copy the one to study into a file of its own, as PROC COPY does with SELECT, and give that as --input."
              .formatted(content.file().name(), members.size(), Listing.quoted(members)));
    }
    return filled;
  }

  private boolean isHeader(String inVersion5, String inVersion8, boolean version8) {
    return card[0] == 'H'
        && card[HEADER.length() - 1] == '*'
        && text(0, HEADER.length() + 8)
            .strip()
            .equals(HEADER + (version8 ? inVersion8 : inVersion5));
  }

  private void require(String inVersion5, String inVersion8) {
    if (!isHeader(inVersion5, inVersion8, longNames)) {
      throw in.damaged("its header record " + (longNames ? inVersion8 : inVersion5) + " is absent");
    }
  }

  /** The whole number that is written in a part of the card, or -1. */
  private long number(int from, int width) {
    String digits = text(from, width).strip();
    return digits.matches("\\d+") ? Long.parseLong(digits) : -1;
  }

  private String text(int from, int width) {
    return new String(card, from, width, StandardCharsets.ISO_8859_1);
  }

  private DataException invalid() {
    return in.damaged("its description of the columns is not valid");
  }
}
