package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextLayoutTest {
  private static final String CLEAN = "y,d,city\n1.5,1,Zürich\n-2,0,Oslo\n1234.25,1,Bern\n";
  private static final List<List<Object>> ROWS =
      List.of(
          List.of(1.5, 1.0, "Zürich"), List.of(-2.0, 0.0, "Oslo"), List.of(1234.25, 1.0, "Bern"));

  @TempDir Path folder;

  static Stream<Arguments> forms() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.of(
        arguments("clean", CLEAN),
        arguments("CR LF", CLEAN.replace("\n", "\r\n")),
        arguments("CR", CLEAN.replace('\n', '\r')),
        arguments(
            "mixed line ends", CLEAN.replace("ch\n", "ch\r").replace("lo\n", "lo\r\n").strip()),
        arguments("semicolons", semicolons),
        arguments("tabs", CLEAN.replace(',', '\t')),
        arguments("single spaces", CLEAN.replace(',', ' ')),
        arguments("runs of spaces", CLEAN.replace(",", "   ").replace("\n", " \n  ")),
        arguments(
            "aligned left",
            "y        d  city\n1.5      1  Zürich\n-2       0  Oslo\n1234.25  1  Bern\n"),
        arguments(
            "aligned right, with a title, a rule and decimal commas",
            "Study of the year 2024\n      y  d    city\n-------  -  ------\n    1,5  1  Zürich\n     -2  0    Oslo\n1234,25  1    Bern\n"),
        arguments(
            "printed by R",
            "        y d   city\n1    1.50 1 Zürich\n2   -2.00 0   Oslo\n3 1234.25 1   Bern\n"),
        arguments(
            "write.table with spaces",
            "\"y\" \"d\" \"city\"\n\"1\" 1.5 1 \"Zürich\"\n\"2\" -2 0 \"Oslo\"\n\"3\" 1234.25 1 \"Bern\"\n"),
        arguments("title above spaced commas", "The final study\n" + CLEAN.replace(",", ", ")),
        arguments("units", CLEAN.replace("city\n", "city\nkg,0/1,\n")),
        arguments("bars", CLEAN.replace(',', '|')),
        arguments("zero after a text", CLEAN.replace("Bern", "Bern\0") + "\n".repeat(50)),
        arguments("sep line", "sep=:\n" + CLEAN.replace(',', ':')),
        arguments("decimal commas", semicolons.replace('.', ',')),
        arguments("thousands points", semicolons.replace('.', ',').replace("1234", "1.234")),
        arguments("thousands spaces", semicolons.replace('.', ',').replace("1234", "1\u00a0234")),
        arguments("thousands commas", CLEAN.replace("1234.25", "\"1,234.25\"")),
        arguments(
            "exponent and minus sign", CLEAN.replace("1.5", "+15E-1").replace("-2", "\u22122")),
        arguments("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        arguments(
            "padded", CLEAN.replace(",", "  , ").replace("\n", " \n").replace("1.5", "001.50")),
        arguments("title", "Study of 2024, final\n\n" + CLEAN),
        arguments("padded title", "Study,,\nRows,3,\n,,\n" + CLEAN),
        arguments("comments", "# one, two, three, four\n" + CLEAN),
        arguments("blank rows", "\n" + CLEAN.replace("\n-2", "\n\n  \n-2") + ",,\n\n"),
        arguments("delimiter ends each line", CLEAN.replace("\n", ",\n")),
        arguments("delimiter ends each row", CLEAN.replace("\n", ",\n").replace("city,", "city")),
        arguments("delimiter ends the header", CLEAN.replace("city", "city,")),
        arguments(
            "write.csv",
            "\"\",\"y\",\"d\",\"city\"\n\"1\",1.5,1,Zürich\n\"2\",-2,0,Oslo\n\"3\",1234.25,1,Bern\n"),
        arguments(
            "write.table",
            "\"y\",\"d\",\"city\"\n\"1\",1.5,1,Zürich\n\"2\",-2,0,Oslo\n\"3\",1234.25,1,Bern\n"),
        arguments(
            "line breaks",
            "y,note,d,city\n1.5,\"a\n9,b,0,Rome\n\",1,Zürich\n-2,\"\"\"\",0,Oslo\n1234.25,5\" tall,1,Bern"),
        arguments(
            "backslashes",
            "y,note,d,city\n1.5,\"a \\\"b\\\", c\",1,Zürich\n-2,,0,Oslo\n1234.25,,1,Bern"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void everyFormGivesTheCleanRows(String form, String text) throws IOException {
    assertThat(read(text).rows("y", "d", "city")).as(form).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "windows-1252,false"
  })
  void encodingsAreDetected(String encoding, boolean mark) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), (mark ? "\ufeff" : "") + CLEAN, Charset.forName(encoding));
    assertThat(Read.of(file).rows("y", "d", "city")).isEqualTo(ROWS);
    assertThat(Read.of(file).provenance().options()).containsEntry("encoding", encoding);
  }

  @Test
  void guessesAreStatedUntilOptionsReplaceThem() throws IOException {
    String text = "Итоги\ny;city\n1.234,5;Омск\n2,5;Тверь\n";
    Path file = Files.writeString(folder.resolve("a.csv"), text, Charset.forName("windows-1251"));
    assertThat(String.join(" ", Read.of(file).provenance("y").notes()))
        .contains("--delimiter", "--encoding", "--skip-lines", "--decimal", "--thousands");

    Read told =
        Read.of(file)
            .with("delimiter", ";")
            .with("encoding", "cp1251")
            .with("skip-lines", "1")
            .with("decimal", "comma")
            .with("thousands", ".");
    assertThat(told.rows("y", "city"))
        .containsExactly(List.of(1234.5, "Омск"), List.of(2.5, "Тверь"));
    assertThat(told.provenance("y").notes()).isEmpty();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments(
            CLEAN.replace("-2,0,", "-2,"), "Line 3 of a.csv has 2 fields where the header has 3"),
        arguments(
            CLEAN.replace("1.5", "1,5"), "Line 2 of a.csv has 4 fields where the header has 3"),
        arguments(
            CLEAN.replace("y,d,city", "y,city"),
            "Line 2 of a.csv has 3 fields where the header has 2"),
        arguments(CLEAN.replace("Oslo", "\"Oslo"), "Line 3 of a.csv opens a quotation mark"),
        arguments(
            CLEAN.replace("Oslo", "\"Oslo").replace("Bern", "\"Bern"),
            "Line 3 of a.csv has text after"),
        arguments(
            CLEAN + "1,0," + "x".repeat(1_100_000), "Line 5 of a.csv is longer than the limit"),
        arguments("y,d,city\n", "a header but no rows"),
        arguments("\n\n", "has no header line"),
        arguments(CLEAN.replace(',', '~'), "--delimiter"),
        arguments(
            "y d city\n1.5 1 Bern\n-2 0 New York\n3 1 Oslo\n", "Line 3 of a.csv has 4 fields"),
        arguments("", "is empty"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void brokenFilesAreRefused(String text, String message) {
    assertThatThrownBy(() -> read(text).rows("y"))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  @Test
  void alignedCellsMayBeBlankOrHoldSeveralWords() throws IOException {
    Read read =
        read(
            """
            city        age     y
            New York          1.5
            Bergen       40     2
            Oslo         31
            Amsterdam    52     4
            """);
    assertThat(read.rows("city", "age", "y"))
        .startsWith(
            Arrays.asList("New York", null, 1.5),
            List.of("Bergen", 40.0, 2.0),
            Arrays.asList("Oslo", 31.0, null));
    assertThat(read.provenance().options()).containsEntry("delimiter", "spaces");
    assertThat(read.with("delimiter", "spaces").with("skip-lines", "0").column("y"))
        .containsExactly(1.5, 2.0, null, 4.0);
  }

  @Test
  void twoSingleSpacesHoldAnEmptyField() throws IOException {
    assertThat(read("a b c\n1  3\n4  6\n").with("delimiter", "space").rows("b", "c"))
        .containsExactly(Arrays.asList(null, 3.0), Arrays.asList(null, 6.0));
  }

  @Test
  void readOptionsSettleWhatCannotBeGuessed() throws IOException {
    assertThat(
            read("y,size\na,1.5,\"5 ft\nb,2,x\n")
                .readOption("rowNames", "true")
                .readOption("quote", "none")
                .rows("y", "size"))
        .containsExactly(List.of(1.5, "\"5 ft"), List.of(2.0, "x"));
    assertThatThrownBy(() -> read(CLEAN).readOption("mode", "DROPMALFORMED").table())
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--read-option mode does not apply");
  }

  private Read read(String text) throws IOException {
    return Read.of(Files.writeString(folder.resolve("a.csv"), text));
  }
}
