package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
  private static final Path TRIAL = Packages.path("openpyxl-trial.xlsx");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"xlsxwriter-1900.xlsx", "xlsxwriter-1904.xlsx"})
  void theTableBelowATitleIsReadWithItsDatesAndFormulaResults(String name) {
    Read read = Read.of(Packages.path(name));
    assertThat(read.rows("x", "town", "day", "moment", "twice", "flag", "dose"))
        .map(List::toString)
        .containsExactly(
            "[1.234, Zürich, 2024-02-29, 2024-02-29T13:45:10, 2.468, true, 1.0]",
            "[-2.25E10, São Paulo, 1959-12-31, null, -4.5E10, false, 2.0]",
            "[null, null, null, null, null, true, 3.0]");
    assertThat(read.provenance("x").options())
        .containsEntry("sheet", "Data")
        .containsEntry("skip-lines", "2");
  }

  @Test
  void aFormulaThatWasNeverCalculatedIsNeitherZeroNorMissing() {
    assertThatThrownBy(() -> Read.of(Packages.path("xlsxwriter-1900.xlsx")).column("stale"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("Row 4", "\"stale\"", "recalculate");
    assertThatThrownBy(() -> Read.of(TRIAL).with("sheet", "Pilot").column("months"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("Row 2", "\"months\"");
  }

  @Test
  void aSheetIsChosenByNameOrNumber() {
    List<List<Object>> expected = Read.of(Packages.path("haven-trial.csv")).rows("y", "age");
    assertThat(Read.of(TRIAL).with("sheet", "main study").rows("y", "age")).isEqualTo(expected);
    assertThat(Read.of(TRIAL).with("sheet", "1").rows("y", "age"))
        .isEqualTo(expected.subList(0, 10));
    for (Read unclear : List.of(Read.of(TRIAL), Read.of(TRIAL).with("sheet", "3"))) {
      assertThatThrownBy(unclear::table)
          .isInstanceOf(UsageException.class)
          .hasMessageContainingAll("--sheet", "\"Pilot\"", "\"Main study\"");
    }
    assertThatThrownBy(() -> Read.of(Packages.path("haven-trial.csv")).with("sheet", "1").table())
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--sheet");
  }

  static Stream<Arguments> lies() {
    return Stream.of(
        Arguments.of("<row><c t='s'><v>2000000000</v></c></row>", "a text that it does not hold"),
        Arguments.of("<row><c r='ZZZZZZ1'><v>1</v></c></row>", "out of bounds"),
        Arguments.of("<row><c><v>one</v></c></row>", "not valid"),
        Arguments.of("<row r='" + "1".repeat(3 << 20) + "'/>", "far longer"),
        Arguments.of("<row><c><v>" + "1".repeat(3 << 20) + "</v></c></row>", "far longer"),
        Arguments.of("<a>".repeat(100), "nested"),
        Arguments.of("<row><c><v>&big;</v></c></row>", "well-formed"),
        Arguments.of("<row><c>", "well-formed"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("lies")
  void aSheetThatLiesIsRefused(String rows, String symptom) throws IOException {
    Map<String, byte[]> parts = Packages.unzip("xlsxwriter-1900.xlsx");
    String sheet = "<!DOCTYPE w [<!ENTITY big '1'>]><w><sheetData>" + rows + "</sheetData></w>";
    parts.put("xl/worksheets/sheet2.xml", sheet.getBytes(StandardCharsets.UTF_8));
    Path file = Files.write(folder.resolve("lie.xlsx"), Packages.zip(parts));
    assertThatThrownBy(() -> Read.of(file).table())
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("lie.xlsx", symptom);
  }
}
