package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are those that make.R and make.py gave to the programs that wrote them. */
class StatisticsPackagesTest {
  @TempDir Path folder;

  private static List<String> rows(Read read, String... names) {
    return read.rows(names).stream().map(List::toString).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "haven-8.dta",
        "haven-10.dta",
        "haven-12.dta",
        "haven-13.dta",
        "haven-14.dta",
        "haven-15.dta",
        "haven.sas7bdat",
        "haven-none.sav",
        "haven-byte.sav",
        "haven-zsav.sav",
        "pyreadstat-5.xpt",
        "pyreadstat-8.xpt"
      })
  void numbersTextsDatesAndEveryKindOfMissingCode(String name) {
    assertThat(rows(Read.of(Packages.path(name)), "size", "town", "day", "moment", "gaps"))
        .containsExactly(
            "[1.5, Zürich, 2024-02-29, 2024-02-29T13:45:10, null]",
            "[-2.25E10, São Paulo, 1959-12-31, 1959-12-31T23:59:59, 3.0]",
            "[null, null, null, null, null]",
            "[7.0, Besançon, 1970-01-01, 1970-01-01T00:00, null]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "114-little",
        "114-big",
        "117-little",
        "117-big",
        "118-little",
        "118-big",
        "119-little",
        "119-big"
      })
  void everyStataTypeAndPeriodInEitherByteOrder(String kind) {
    String[] names =
        "v_byte v_int v_long v_float v_note v_again v_td v_tw v_tm v_tq v_th v_tc".split(" ");
    assertThat(rows(Read.of(Packages.path("pandas-" + kind + ".dta")), names))
        .containsExactly(
            "[100, 32740, 2147483620, 0.1, same, other, 2024-10-01, 2024-09-30, 2024-10-01, 2024-10-01, 2024-07-01, 2024-10-01T00:00]",
            "[-127, -32767, -2147483647, -1.0E38, null, same, 1959-07-01, 1959-06-25, 1959-07-01, 1959-07-01, 1959-07-01, 1959-07-01T00:00]",
            "[null, null, null, null, other, same, null, null, null, null, null, null]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"haven-none.sav", "haven-byte.sav", "haven-zsav.sav"})
  void spssStringsOfAnyLengthHaveMissingCodesToo(String name) {
    assertThat(rows(Read.of(Packages.path(name)), "a_rather_long_name", "sex", "site"))
        .containsExactly(
            "[" + "é".repeat(300) + "end, f, north-east]",
            "[b, m, south-west]",
            "[null, null, null]",
            "[d, f, null]");
  }

  @Test
  void missingValuesAreNamedByLabelOrByCode() {
    for (String value : List.of("Médicament", "2")) {
      Read read = Read.of(Packages.path("haven-14.dta")).with("missing-values", value);
      assertThat(rows(read, "arm")).containsExactly("[1.0]", "[null]", "[null]", "[null]");
    }
  }

  @Test
  void tasksShareAStataFileWithoutLosingARow() {
    Path file = Packages.path("haven-trial.dta");
    assertThat(Read.inSplits(file, 700).frame("y").rdd().getNumPartitions()).isGreaterThan(3);
    assertThat(Read.inSplits(file, 700).column("y"))
        .isEqualTo(Read.of(Packages.path("haven-trial.csv")).column("y"));
    Read strings = Read.inSplits(Packages.path("pandas-118-little.dta"), 40);
    assertThat(strings.column("v_again")).containsExactly("other", "same", "same");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"haven-14.dta", "haven-zsav.sav", "haven.sas7bdat", "xlsxwriter-1900.xlsx"})
  void aFileMayBeOnAnyHadoopFileSystem(String name) {
    Read mounted =
        Read.of("viewfs://packages/data/" + name)
            .readOption(
                "fs.viewfs.mounttable.packages.link./data", Packages.path("").toUri().toString());
    assertThat(mounted.column("town")).startsWith("Zürich", "São Paulo");
  }

  @Test
  void theFilesOfAFolderAreMatchedByName() throws IOException {
    Files.copy(Packages.path("haven-8.dta"), folder.resolve("a.dta"));
    Files.copy(Packages.path("haven-15.dta"), folder.resolve("b.dta"));
    assertThat(Read.of(folder).column("size")).hasSize(8).endsWith(7.0);
    Files.copy(Packages.path("haven-trial.dta"), folder.resolve("c.dta"));
    assertThatThrownBy(() -> Read.of(folder).column("size"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("c.dta", "\"size\"");
    assertThatThrownBy(() -> Read.of(folder).column("arm"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("c.dta", "another label for the code 2");
  }
}
