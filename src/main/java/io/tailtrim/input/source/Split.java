package io.tailtrim.input.source;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** A range of a file's bytes that one task reads. Both ends move on to the start of a row. */
record Split(DataFile file, long start, long end) implements Serializable {
  private static final long MIN_BYTES = 4 << 20;

  /** What opening one more file costs, in bytes read. */
  private static final long OPEN_COST = 256 << 10;

  private static final int PREFERRED_TASKS = 64;

  static Split whole(DataFile file) {
    return new Split(file, 0, file.bytes());
  }

  /** Each task's splits. They do not depend on the number of cores, so neither do the sums. */
  static List<List<Split>> plan(TextFiles source, Listing listing, long maxBytes)
      throws IOException {
    long size = Math.min(maxBytes, Math.max(MIN_BYTES, listing.bytes() / PREFERRED_TASKS));
    List<List<Split>> tasks = new ArrayList<>();
    long load = size;
    for (DataFile file : listing.files()) {
      long parts =
          file.bytes() > size && canDivide(source, file) ? (file.bytes() + size - 1) / size : 1;
      long step = (file.bytes() + parts - 1) / parts;
      for (long start = 0; start < file.bytes(); start += step) {
        if (load + step > size) {
          tasks.add(new ArrayList<>());
          load = 0;
        }
        tasks
            .get(tasks.size() - 1)
            .add(new Split(file, start, Math.min(file.bytes(), start + step)));
        load += step + OPEN_COST;
      }
    }
    return tasks;
  }

  private static boolean canDivide(TextFiles source, DataFile file) throws IOException {
    return !source.layout().multiLine()
        && !source.storage().isCompressed(file)
        && Encodings.allowsSplitting(source.charset(file));
  }

  boolean isWhole() {
    return start == 0 && end == file.bytes();
  }

  /**
   * Where the first line after an offset starts that is a whole row by itself. Neighbouring tasks
   * both work this out, and so agree. Should that line lie inside a quoted field after all, the
   * earlier task ends on an unclosed quotation mark and fails, so no row is ever misread.
   */
  long rowStart(TextFiles source, Charset charset, int width, long offset) throws IOException {
    if (offset == 0 || offset == file.bytes()) {
      return offset;
    }
    try (InputStream in = source.storage().openAt(file, offset)) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      long position = offset;
      long lineStart = -1;
      for (int b = in.read(); b >= 0; b = in.read()) {
        position++;
        if (b == '\n' || b == '\r') {
          if (lineStart >= 0 && isRow(line.toString(charset), source.layout().syntax(), width)) {
            return lineStart;
          }
          lineStart = position;
          line.reset();
        } else if (line.size() <= Tokenizer.MAX_RECORD_CHARACTERS) {
          line.write(b);
        }
      }
      return file.bytes();
    }
  }

  private static boolean isRow(String line, Syntax syntax, int width) throws IOException {
    // An odd number of quotation marks is how the last line of a quoted field looks.
    if (line.isEmpty() || line.chars().filter(c -> c == syntax.quote()).count() % 2 != 0) {
      return false;
    }
    Tokenizer record = new Tokenizer(new StringReader(line), syntax);
    return record.next() && record.flaw() == null && record.size() == width;
  }
}
