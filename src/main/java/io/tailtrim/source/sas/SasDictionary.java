package io.tailtrim.source.sas;

import io.tailtrim.DataException;
import io.tailtrim.source.file.FileContent;
import io.tailtrim.source.stored.StoredFile;
import io.tailtrim.source.stored.TextDecoder;
import io.tailtrim.source.stored.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Gathers the description of a .sas7bdat file's columns from the subheaders of its pages. */
public final class SasDictionary {
  /** A name's place in one of the file's blocks of text. */
  private record TextPlace(int block, int offset, int length) {}

  private record Attributes(long offset, int width, int kind) {}

  private static final int NUMBER = 1;
  private static final int TEXT = 2;
  private static final int COMPRESSION_NAME_AT = 12;

  private final FileContent content;
  private final SasPages pages;
  private final int word;
  private final TextDecoder characters;
  private final List<byte[]> blocks = new ArrayList<>();
  private final List<TextPlace> names = new ArrayList<>();
  private final List<TextPlace> formats = new ArrayList<>();
  private final List<Attributes> attributes = new ArrayList<>();
  private int blocksNeeded = 1;
  private long columns = -1;
  private long rowBytes;
  private long rows;
  private int nextSubheader;

  private SasDictionary(FileContent content, SasLayout layout, SasPages pages, TextDecoder given) {
    this.content = content;
    this.pages = pages;
    word = layout.word();
    characters = given.orDeclared(SasEncodings.name(layout.encoding()));
  }

  public static StoredFile read(FileContent content, TextDecoder given) throws IOException {
    SasLayout layout = SasLayout.read(content);
    try (SasPages pages = new SasPages(content, layout, 0)) {
      return new SasDictionary(content, layout, pages, given).read(layout);
    }
  }

  private SasFile read(SasLayout layout) throws IOException {
    while (columns < 0 || Math.min(formats.size(), attributes.size()) < columns) {
      add(next());
    }
    SasFile.Start start = new SasFile.Start(pages.number(), nextSubheader);
    // The text of a name or a format that was changed later may follow the rows.
    while (blocks.size() < blocksNeeded) {
      Subheader subheader = next();
      if (subheader.isList() && subheader.signature() == Subheader.TEXT) {
        add(subheader);
      }
    }
    if (columns == 0) {
      throw new DataException(content.file().name() + " has no columns. Check --input.");
    } else if (names.size() < columns || rows < 0 || rowBytes > SasLayout.MOST_PAGE_BYTES) {
      throw invalid();
    }
    List<Variable> variables = new ArrayList<>();
    List<SasCell> cells = new ArrayList<>();
    for (int i = 0; i < columns; i++) {
      boolean isText = attributes.get(i).kind() == TEXT;
      cells.add(cell(attributes.get(i)));
      variables.add(SasVariables.of(i, text(names.get(i)), isText, text(formats.get(i))));
    }
    if (cells.stream().mapToLong(SasCell::width).sum() > rowBytes) {
      throw invalid();
    }
    return new SasFile(
        content, layout, characters, variables, cells, compression(), start, (int) rowBytes, rows);
  }

  private Subheader next() throws IOException {
    while (nextSubheader == pages.subheaders()) {
      nextSubheader = 0;
      if (!pages.next()) {
        throw content.damaged("a part of its description of the columns is absent");
      }
    }
    return pages.subheader(nextSubheader++);
  }

  private void add(Subheader subheader) {
    pages.keep(subheader.length());
    // A list has a head of a word and 8 bytes, and a tail of a word and 4.
    int listStart = word + 8;
    int listEnd = subheader.length() - word - 4;
    switch (subheader.signature()) {
      case Subheader.ROW_SIZE -> {
        require(subheader, 8 * word);
        rowBytes = subheader.wordAt(5 * word);
        long deleted = subheader.wordAt(7 * word);
        rows = subheader.wordAt(6 * word) - deleted;
      }
      case Subheader.COLUMN_COUNT -> columns = subheader.wordAt(word);
      case Subheader.TEXT -> {
        byte[] block = new byte[subheader.length() - word];
        subheader.bytes().get(word, block);
        blocks.add(block);
      }
      case Subheader.NAMES -> {
        for (int at = listStart; at + 8 <= listEnd; at += 8) {
          names.add(place(subheader, at));
        }
      }
      case Subheader.ATTRIBUTES -> {
        for (int at = listStart; at + word + 8 <= listEnd; at += word + 8) {
          int width = subheader.bytes().getInt(at + word);
          int kind = subheader.bytes().get(at + word + 6);
          attributes.add(new Attributes(subheader.wordAt(at), width, kind));
        }
      }
      case Subheader.FORMAT -> {
        require(subheader, 3 * word + 28);
        formats.add(place(subheader, 3 * word + 22));
      }
      default -> {}
    }
  }

  private TextPlace place(Subheader subheader, int at) {
    TextPlace place =
        new TextPlace(subheader.shortAt(at), subheader.shortAt(at + 2), subheader.shortAt(at + 4));
    if (place.length() > 0) {
      blocksNeeded = Math.max(blocksNeeded, place.block() + 1);
    }
    return place;
  }

  private String text(TextPlace place) {
    if (place.length() == 0) {
      return "";
    }
    byte[] block = blocks.get(place.block());
    if (place.offset() + place.length() > block.length) {
      throw invalid();
    }
    pages.keep(place.length());
    return characters.decode(block, place.offset(), place.length());
  }

  private SasCell cell(Attributes column) {
    int width = column.width();
    boolean valid =
        column.kind() == NUMBER
            ? width >= 2 && width <= Double.BYTES
            : column.kind() == TEXT && width > 0;
    if (!valid || column.offset() < 0 || rowBytes < width || column.offset() > rowBytes - width) {
      throw invalid();
    }
    return new SasCell((int) column.offset(), width);
  }

  private RowCompression compression() {
    boolean binary =
        blocks.get(0).length >= COMPRESSION_NAME_AT + 8
            && text(new TextPlace(0, COMPRESSION_NAME_AT, 8)).equals("SASYZCR2");
    return binary ? RowCompression.ROSS : RowCompression.RUN_LENGTH;
  }

  private void require(Subheader subheader, int length) {
    if (subheader.length() < length) {
      throw invalid();
    }
  }

  private DataException invalid() {
    return content.damaged("its description of the columns is not valid");
  }
}
