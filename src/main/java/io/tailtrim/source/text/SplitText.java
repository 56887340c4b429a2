package io.tailtrim.source.text;

import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.Encodings;
import io.tailtrim.source.file.SourceEncoding;
import io.tailtrim.source.file.Storage;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LimitInputStream;
import org.apache.hadoop.util.LineReader;

/** The text of one split, from the start of its first row to the start of the next split's. */
public final class SplitText implements AutoCloseable {
  public static final int MAX_RECORD_CHARACTERS = 1_000_000;

  /** Whether a line, taken by itself, looks like the start of a row. */
  public interface RowTest {
    boolean startsRow(String line) throws IOException;
  }

  private final Storage storage;
  private final DataFile file;
  private final long begin;
  private final Reader reader;

  public SplitText(Storage storage, SourceEncoding encoding, FileRange split, RowTest test)
      throws IOException {
    this.storage = storage;
    this.file = split.file();
    if (split.isWhole()) {
      begin = 0;
      reader = encoding.reader(storage.open(file));
    } else {
      Charset charset = encoding.charset(storage, file);
      begin = rowStart(split.start(), charset, test);
      long length = rowStart(split.end(), charset, test) - begin;
      reader = Encodings.reader(new LimitInputStream(storage.openAt(file, begin), length), charset);
    }
  }

  public Reader reader() {
    return reader;
  }

  /**
   * Where the first row after an offset starts. Neighbouring tasks both work this out, and so
   * agree. Should that line lie inside a row after all, the earlier task ends on an unclosed
   * quotation mark or bracket and fails, so no row is ever misread.
   */
  private long rowStart(long offset, Charset charset, RowTest test) throws IOException {
    if (offset == 0 || offset == file.bytes()) {
      return offset;
    }
    try (LineReader lines = new LineReader(storage.openAt(file, offset))) {
      Text line = new Text();
      long start = offset + lines.readLine(line, 0);
      for (int bytes; (bytes = lines.readLine(line, MAX_RECORD_CHARACTERS)) > 0; start += bytes) {
        if (test.startsRow(new String(line.getBytes(), 0, line.getLength(), charset))) {
          break;
        }
      }
      return start;
    }
  }

  /** Names a line, counted from 1 within this text, by its number in the file. */
  public String place(long line) {
    try (LineReader lines = new LineReader(storage.openAt(file, 0))) {
      long before = 0;
      Text ignored = new Text();
      for (long left = begin; left > 0; left -= Math.max(1, lines.readLine(ignored, 0))) {
        before++;
      }
      return "Line " + (before + line) + " of " + file.name();
    } catch (IOException e) {
      throw Storage.damaged(file, e);
    }
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
