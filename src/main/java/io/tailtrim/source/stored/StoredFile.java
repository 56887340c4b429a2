package io.tailtrim.source.stored;

import io.tailtrim.source.file.FileContent;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A file whose dictionary has been read: what a task needs to read its records. */
public interface StoredFile extends Serializable {

  /** Reads a dictionary, and checks it against the file's size. */
  interface Format {
    StoredFile read(FileContent content, TextDecoder characters) throws IOException;
  }

  FileContent content();

  List<Variable> variables();

  /** The number of parts, of about this many bytes each, that tasks can read apart. */
  default int parts(long partBytes) {
    return 1;
  }

  /** The value of {@link #parts} for records of a fixed width that take {@code bytes} in all. */
  static int evenParts(FileContent content, long bytes, long partBytes) {
    int mostParts = 10_000;
    return content.packed() ? 1 : (int) Math.min(mostParts, 1 + bytes / partBytes);
  }

  /** Opens one part of the records. Only the wanted variables may be read from it. */
  RecordCursor open(int part, int parts, int[] wanted) throws IOException;

  /** What a user should know of the file. */
  default List<String> notes() {
    return List.of();
  }
}
