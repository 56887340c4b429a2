package io.tailtrim.source.stored;

import io.tailtrim.source.file.Encodings;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Optional;

/**
 * Decodes the text of a file.
 *
 * @param encoding null if unknown: text is then UTF-8 where it can be, and windows-1252 otherwise
 */
public record TextDecoder(String encoding) implements Serializable {

  /** With this byte, encodings such as ISO-2022-JP change to another alphabet. */
  private static final byte ESCAPE = 0x1B;

  /**
   * Adopts the encoding that a file declares, unless the user gave one or Java does not know it.
   */
  public TextDecoder orDeclared(String declared) {
    boolean known =
        declared != null
            && declared.matches("\\p{Alnum}[\\w.:+-]*")
            && Charset.isSupported(declared);
    return encoding == null && known ? new TextDecoder(declared) : this;
  }

  public String decode(byte[] bytes) {
    return decode(bytes, 0, bytes.length);
  }

  /** The text up to the first zero byte, without the spaces around it. */
  public String decode(byte[] bytes, int from, int width) {
    int length = 0;
    boolean ascii = true;
    while (length < width && bytes[from + length] != 0) {
      byte next = bytes[from + length++];
      ascii &= next > 0 && next != ESCAPE;
    }
    if (ascii) {
      return new String(bytes, from, length, StandardCharsets.ISO_8859_1).strip();
    }
    return Normalizer.normalize(beyondAscii(bytes, from, length), Normalizer.Form.NFC).strip();
  }

  private String beyondAscii(byte[] bytes, int from, int length) {
    Charset charset = encoding == null ? StandardCharsets.UTF_8 : Charset.forName(encoding);
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes, from, length)).toString();
    } catch (CharacterCodingException e) {
      // A replacement character would merge levels that differ only in an accent.
      return withoutCutCharacter(charset, bytes, from, length)
          .orElseGet(() -> new String(bytes, from, length, Encodings.WINDOWS));
    }
  }

  /**
   * Decodes text that SAS has cut inside its last character, at the column's width. The result is
   * empty unless an earlier character beyond ASCII confirms the encoding.
   */
  private static Optional<String> withoutCutCharacter(
      Charset charset, byte[] bytes, int from, int length) {
    int end = from + length;
    while (end > from && bytes[end - 1] == ' ') {
      end--;
    }
    CharBuffer text = CharBuffer.allocate(2 * length);
    boolean valid =
        !charset
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes, from, end - from), text, false)
            .isError();
    return Optional.of(text.flip().toString())
        .filter(whole -> valid && whole.chars().anyMatch(letter -> letter > Byte.MAX_VALUE));
  }
}
