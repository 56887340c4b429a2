package io.tailtrim.source.file;

import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** Tells a text's encoding from its first bytes, and decodes it. */
public final class Encodings {
  public static final char BYTE_ORDER_MARK = 0xFEFF;
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private Encodings() {}

  public static Charset named(String name) {
    try {
      return Charset.forName(
          name.strip().replaceFirst("(?i)-(sig|bom)$", "").replaceFirst("(?i)^latin-", "latin"));
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--encoding "
              + name
              + " is not known. Give a name such as UTF-8, UTF-16LE or windows-1252.",
          e);
    }
  }

  /** The encoding that a byte-order mark declares. */
  static Optional<Charset> declared(byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (start.startsWith("\357\273\277")) {
      return Optional.of(StandardCharsets.UTF_8);
    } else if (start.equals("\377\376\0\0")) {
      return Optional.of(Charset.forName("UTF-32LE"));
    } else if (start.equals("\0\0\376\377")) {
      return Optional.of(Charset.forName("UTF-32BE"));
    } else if (start.startsWith("\377\376")) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    return start.startsWith("\376\377") ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
  }

  public static Charset detect(byte[] head) {
    return declared(head).orElseGet(() -> guess(head));
  }

  private static Charset guess(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    // In UTF-16 every digit and delimiter has a zero byte, always on the same side.
    if (Math.max(zeros[0], zeros[1]) > head.length / 4
        && Math.min(zeros[0], zeros[1]) <= head.length / 50) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    // The head may end inside a character, so stop at its last ASCII byte.
    int end = head.length;
    while (end > 0 && head[end - 1] < 0) {
      end--;
    }
    String text = new String(head, 0, end, StandardCharsets.UTF_8);
    int balance = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      balance += c < 0x80 ? 0 : c == 0xFFFD ? -1 : 1;
    }
    boolean valid = Arrays.equals(text.getBytes(StandardCharsets.UTF_8), Arrays.copyOf(head, end));
    return valid || balance >= 0 ? StandardCharsets.UTF_8 : WINDOWS;
  }

  public static String decode(byte[] head) {
    return decode(head, detect(head));
  }

  public static String decode(byte[] head, Charset charset) {
    String text = new String(head, charset);
    return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
  }

  /** Marks undecodable bytes and goes on, since they do no harm in a column that is not used. */
  public static Reader reader(InputStream in, Charset charset) {
    return new InputStreamReader(
        in,
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(SourceFailures.UNDECODABLE)));
  }

  /** Whether a line can be found and decoded without reading what comes before it. */
  static boolean allowsSplitting(Charset charset) {
    return charset.name().matches("UTF-8|US-ASCII|ISO-8859-\\d+|windows-125\\d");
  }
}
