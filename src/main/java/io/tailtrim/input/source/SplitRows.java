package io.tailtrim.input.source;

import io.tailtrim.DataException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import org.apache.hadoop.util.LimitInputStream;

/** A cursor over the checked rows of one split, with cells in the order of the source's header. */
final class SplitRows implements Closeable {
  private final TextFiles source;
  private final Split split;
  private final HeaderMatch columns;
  private InputStream in;
  private Tokenizer records;
  private int width;
  private long begin;

  SplitRows(TextFiles source, Split split) {
    this.source = source;
    this.split = split;
    try {
      columns = new HeaderMatch(source.header(), open(), split.file());
    } catch (IOException e) {
      close();
      throw Storage.damaged(split.file(), e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Moves to just before the split's first row, and returns the names of the file's fields. */
  private List<String> open() throws IOException {
    DataFile file = split.file();
    Layout layout = source.layout();
    Charset charset = source.charset(file);
    in = source.storage().open(file);
    records = new Tokenizer(Encodings.reader(in, charset), layout.syntax());
    List<String> names = TextFiles.readNames(records, layout);
    refuseFlaw();
    width = names.size();
    if (!split.isWhole()) {
      in.close();
      begin = split.rowStart(source, charset, width, split.start());
      long end = split.rowStart(source, charset, width, split.end());
      in = new LimitInputStream(source.storage().openAt(file, begin), end - begin);
      records = new Tokenizer(Encodings.reader(in, charset), layout.syntax());
      if (begin == 0) {
        TextFiles.readNames(records, layout);
      }
    }
    return names;
  }

  List<String> names() {
    return columns.names();
  }

  boolean next() {
    try {
      if (!records.next()) {
        return false;
      }
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
    refuseFlaw();
    if (records.size() != width) {
      throw new DataException(
          "%s has %d %s where the header has %d: %s. %s"
              .formatted(
                  place(),
                  records.size(),
                  records.size() == 1 ? "field" : "fields",
                  width,
                  excerpt(),
                  widthRemedy()));
    }
    return true;
  }

  /** The cell at a position of the source's header, which the file must have. */
  String cell(int position) {
    return columns.cell(position, records);
  }

  boolean has(int position) {
    return columns.has(position);
  }

  /** The current row's line and file, to begin a sentence with. */
  String place() {
    return "Line "
        + (linesBeforeSplit() + records.linesBefore() + 1)
        + " of "
        + split.file().name();
  }

  private String widthRemedy() {
    String remedy =
        "Correct the line, or give --delimiter or --skip-lines if the header was misjudged";
    return remedy
        + (records.size() == width + 1
            ? ", or --read-option rowNames=true if every row starts with a row name."
            : ".");
  }

  private void refuseFlaw() {
    if (records.flaw() == null) {
      return;
    }
    String problem =
        switch (records.flaw()) {
          case TOO_LONG ->
              "is longer than the limit of 1,000,000 characters. Look for an unclosed quotation mark, or leave the long column out of the file.";
          case TEXT_AFTER_QUOTE ->
              "has text after a closing quotation mark: "
                  + excerpt()
                  + ". Correct it, or give --read-option escape=backslash or --read-option quote=none.";
          case UNCLOSED_QUOTE ->
              "opens a quotation mark that is not closed: "
                  + excerpt()
                  + ". Correct it, or give --read-option "
                  + (split.isWhole()
                      ? "quote=none."
                      : "multiLine=true if fields hold line breaks.");
        };
    throw new DataException(place() + " " + problem);
  }

  private String excerpt() {
    return Failures.quote(
        String.join(String.valueOf(source.layout().syntax().delimiter()), records.fields()));
  }

  /** Counted only when there is something to report. */
  private long linesBeforeSplit() {
    long lines = 0;
    try (InputStream start = source.storage().openAt(split.file(), 0)) {
      byte[] block = new byte[1 << 16];
      byte previous = 0;
      for (long left = begin; left > 0; left -= block.length) {
        int count = start.readNBytes(block, 0, (int) Math.min(left, block.length));
        for (int i = 0; i < count; i++) {
          lines += block[i] == '\r' || (block[i] == '\n' && previous != '\r') ? 1 : 0;
          previous = block[i];
        }
      }
    } catch (IOException e) {
      throw Storage.damaged(split.file(), e);
    }
    return lines;
  }

  @Override
  public void close() {
    try {
      if (in != null) {
        in.close();
        in = null;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
