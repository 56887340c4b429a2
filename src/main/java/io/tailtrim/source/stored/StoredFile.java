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

  /** Into how many parts the records are divided, given a wish for the bytes of each. */
  default int parts(long partBytes) {
    return 1;
  }

  /** The number of parts for records of one width, which fill so many bytes. */
  static int evenParts(FileContent content, long bytes, long partBytes) {
    int mostParts = 10_000;
    return content.packed() ? 1 : (int) Math.min(mostParts, 1 + bytes / partBytes);
  }

  /** The records of one of so many parts. Only the wanted variables may be asked of them. */
  RecordCursor open(int part, int parts, int[] wanted) throws IOException;

  /** What a user should know of the file. */
  default List<String> notes() {
    return List.of();
  }
}
