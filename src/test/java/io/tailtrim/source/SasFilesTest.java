package io.tailtrim.source;

import static io.tailtrim.source.SasWriter.ascii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.source.SasWriter.Storing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The expected values are those that were given to {@link SasWriter}. */
class SasFilesTest {
  private static final HexFormat HEX = HexFormat.of();

  /** The missing values ".", "._" and ".B". The last looks like a part of the dictionary. */
  private static final long[] MISSING = {0xFFFFFEL << 40, 0xFFFFFFL << 40, 0xFFFFFCL << 40};

  @TempDir Path folder;

  /** The first row begins with zeros, as padding does, and odd rows are too varied to shrink. */
  static SasWriter trial(int word, boolean bigEndian, Storing storing) {
    SasWriter writer =
        new SasWriter(word, bigEndian, storing)
            .number("id", 8, "")
            .number("tiny", 8, "BEST")
            .number("gap", 3, "")
            .number("visit", 4, "YYMMDD")
            .text("note", 26);
    for (int i = 0; i < 14; i++) {
      Object gap = i % 2 == 0 ? (Object) MISSING[i / 2 % 3] : (Object) (-1.0 * i);
      writer.row(isDeleted(i, storing), 1.0 * i, i * 1e-17, gap, 3653.0 + i, ascii(note(i)));
    }
    return writer;
  }

  /** Stat/Transfer, which leaves out the padding, deletes no rows. */
  private static boolean isDeleted(int row, Storing storing) {
    return row % 3 == 2 && storing != Storing.UNPADDED;
  }

  private static String note(int row) {
    return row % 2 == 0 ? "ok" : "abcdefghijklmnopqrstuvwxyz";
  }

  @ParameterizedTest
  @EnumSource(Storing.class)
  void everyKindOfPageInEitherWidthAndByteOrder(Storing storing) throws IOException {
    List<String> expected =
        IntStream.range(0, 14)
            .filter(i -> !isDeleted(i, storing))
            .mapToObj(
                i ->
                    "[%s, %s, %s, 1970-01-%02d, %s]"
                        .formatted(
                            1.0 * i, i * 1e-17, i % 2 == 0 ? null : -1.0 * i, i + 1, note(i)))
            .toList();
    for (int kind = 0; kind < 4; kind++) {
      Read read = read(trial(kind < 2 ? 4 : 8, kind % 2 == 0, storing));
      assertThat(read.rows("id", "tiny", "gap", "visit", "note"))
          .map(List::toString)
          .isEqualTo(expected);
    }
  }

  /** Each command follows the byte "<" and comes before ">", which keep its blanks in the text. */
  @ParameterizedTest
  @CsvSource({
    "0102, y, 322, true", "1001, y, 4161, true", "23, y, 99, true", "410278, x, 276, false",
    "5102, @, 275, false", "6102, ' ', 275, false", "81, y, 2, true", "91, y, 18, true",
    "a1, y, 34, true", "b1, y, 50, true", "c178, x, 4, false", "d1, @, 3, false",
    "e1, ' ', 3, false"
  })
  void everyRunLengthCommand(String command, String letter, int count, boolean copies)
      throws IOException {
    String row = "803c" + command + (copies ? "79".repeat(count) : "") + "803e" + "7100f1";
    SasWriter writer = new SasWriter(8, false, Storing.RUN_LENGTH).text("s", count + 2 + 273 + 3);
    assertThat(read(writer.stored(HEX.parseHex(row), 4)).column("s"))
        .containsExactly("<" + letter.repeat(count) + ">");
  }

  @Test
  void everyRossCommand() throws IOException {
    // Three plain bytes, a short and a long copy from 3 back, a short and a long run, and a copy of
    // the first four bytes, which lie 3 + 6 + 18 + 5 + 36 = 68 back.
    byte[] row = HEX.parseHex("1f00" + "616263" + "6000" + "200002" + "0278" + "110179" + "4104");
    SasWriter writer = new SasWriter(4, true, Storing.ROSS).text("s", 72).stored(row, 4);
    assertThat(read(writer).column("s"))
        .containsExactly("abc".repeat(9) + "x".repeat(5) + "y".repeat(36) + "abca");
  }

  @ParameterizedTest
  @CsvSource({
    "RUN_LENGTH, c478",
    "RUN_LENGTH, c678",
    "RUN_LENGTH, 30c578",
    "RUN_LENGTH, 877878",
    "ROSS, 80008000",
    "ROSS, 00"
  })
  void aRowThatDoesNotExpandToItsWidthIsRefused(Storing storing, String row) {
    SasWriter writer = new SasWriter(4, false, storing).text("s", 8).stored(HEX.parseHex(row), 4);
    assertThatThrownBy(() -> read(writer).column("s"))
        .rootCause()
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("data.sas7bdat", "row 1 cannot be expanded");
  }

  @Test
  void aMovedRowIsReadOnceAndARowThatLooksLikeTheDictionaryIsARow() throws IOException {
    double nearlyOne = Double.longBitsToDouble(0x3FEFFFFFFFFFFFFFL);
    SasWriter writer =
        new SasWriter(4, false, Storing.RUN_LENGTH)
            .number("x", 8, "")
            .number("y", 8, "")
            .stored(new byte[2], 3)
            .stored(HEX.parseHex("ffffffffffffef3f" + "0000000000000000"), 0)
            .stored(HEX.parseHex("f58040f6"), 6);
    assertThat(read(writer).column("x")).containsExactly(nearlyOne, 2.0);
  }

  /** The last two are cut inside a character. */
  @ParameterizedTest
  @CsvSource({
    "138, 87549378965b, Ⅰ度房", "134, ccb2b5a4, 眠気", "167, 1b24424c321b2842, 眠", "61, c4e0, Да",
    "140, c7d1, 한", "125, d6d0, 中", "0, 636166e9, café", "20, 636166e9, café",
    "138, 96b08b, 眠", "20, e79ca0e6b0, 眠"
  })
  void textIsInTheEncodingThatTheHeaderNames(int code, String bytes, String text)
      throws IOException {
    SasWriter writer = new SasWriter(8, false, Storing.PLAIN).encoding(code).text("s", 8);
    assertThat(read(writer.row(false, HEX.parseHex(bytes))).column("s")).containsExactly(text);
  }

  @Test
  void formatsMakeDatesAndAColumnWithoutANameIsNumbered() throws IOException {
    String[] formats = {"date9.", "E8601DA", "DEUDFDD", "E8601DT", "DTDATE", "TIME", "DATEGRP"};
    SasWriter writer = new SasWriter(8, true, Storing.PLAIN);
    List.of(formats).forEach(format -> writer.number("", 8, format));
    String[] names = IntStream.rangeClosed(1, 7).mapToObj(i -> "column" + i).toArray(String[]::new);
    assertThat(read(writer.row(false, 60.0, 60.0, 60.0, 60.0, 60.0, 60.0, 60.0)).rows(names))
        .hasToString(
            "[[1960-03-01, 1960-03-01, 1960-03-01, 1960-01-01T00:01, 1960-01-01T00:01, 60.0, 60.0]]");
  }

  @Test
  void aLostPageOfRowsIsRefused() throws IOException {
    byte[] bytes = trial(4, false, Storing.PLAIN).bytes();
    bytes[1024 + SasWriter.PAGE + 17] = 0;
    assertThatThrownBy(() -> Read.of(Files.write(folder.resolve("lost"), bytes)).column("id"))
        .rootCause()
        .isInstanceOf(DataException.class)
        .hasMessageContaining("it states 10 rows, but holds 7");
  }

  private Read read(SasWriter writer) throws IOException {
    return Read.of(Files.write(folder.resolve("data.sas7bdat"), writer.bytes()));
  }
}
