package io.tailtrim.source.file;

import io.tailtrim.DataException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The encoding of a source's files, which a file's own byte-order mark overrides. */
public record SourceEncoding(String name) implements Serializable {
  public static final int HEAD_BYTES = 1 << 20;

  /** Follows a byte-order mark, then the user's choice, then a guess from the first bytes. */
  public static SourceEncoding of(
      Storage storage, FileSet files, byte[] head, Charset given, SourceLog log)
      throws IOException {
    Optional<Charset> known = Encodings.declared(head).or(() -> Optional.ofNullable(given));
    Charset charset = known.orElseGet(() -> Encodings.detect(head));
    log.settle("encoding", charset.name());
    if (known.isEmpty() && !charset.equals(StandardCharsets.UTF_8)) {
      refuseUtf8(storage, files);
      log.note("The text is not UTF-8 and was read as " + charset + "; --encoding overrides this.");
    }
    return new SourceEncoding(charset.name());
  }

  /** Refuses a UTF-8 file among others, whose code page would silently garble its labels. */
  private static void refuseUtf8(Storage storage, FileSet files) throws IOException {
    for (DataFile file : files.files()) {
      byte[] head = storage.head(file, SourceEncoding.HEAD_BYTES);
      if (Encodings.declared(head).isEmpty()
          && Encodings.detect(head).equals(StandardCharsets.UTF_8)
          && Encodings.decode(head).length() < head.length) {
        throw new DataException(
            file.name()
                + " is in UTF-8 and the first file is not. Save the files in one encoding.");
      }
    }
  }

  public Charset charset() {
    return Charset.forName(name);
  }

  public Charset charset(Storage storage, DataFile file) throws IOException {
    return Encodings.declared(storage.head(file, 4)).orElseGet(this::charset);
  }

  /** Decodes a whole file. */
  public Reader reader(InputStream content) throws IOException {
    try {
      PushbackInputStream in = new PushbackInputStream(content, 4);
      byte[] start = in.readNBytes(4);
      in.unread(start);
      return Encodings.reader(in, Encodings.declared(start).orElseGet(this::charset));
    } catch (IOException | RuntimeException e) {
      content.close();
      throw e;
    }
  }

  public boolean allowsSplitting(Storage storage, DataFile file) throws IOException {
    return !storage.isCompressed(file) && Encodings.allowsSplitting(charset(storage, file));
  }
}
