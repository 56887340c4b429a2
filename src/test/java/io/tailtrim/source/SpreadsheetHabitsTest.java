package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailtrim.DataException;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.text.FileRange;
import io.tailtrim.source.text.RowCursor;
import io.tailtrim.source.text.TextFiles;
import io.tailtrim.source.text.WithoutTotals;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people do in spreadsheets, as it shows in a workbook and in the CSV file saved from it. */
class SpreadsheetHabitsTest {
  /** The columns sum to 21, 3, 210 and 2100. */
  private static final String ROWS =
      IntStream.rangeClosed(1, 6)
          .mapToObj(i -> "%d,%d,%d0,%d00\n".formatted(i, i % 2, i, i))
          .collect(Collectors.joining());

  @TempDir Path folder;

  @Test
  void mergedCellsHoldForAllTheirRowsAndNoOthers() throws IOException {
    Path book =
        workbook(
            "Title\ny,area,n\n1,north,7\n2,,\n3,,\n4,,8\n5,south,\n6,unseen,9",
            "B7:B8 A1:C1 B3:B5 C3:C4");
    assertThat(Read.of(book).column("area"))
        .containsExactly("north", "north", "north", null, "south", "south");
    assertThat(Read.of(book).column("n")).containsExactly(7.0, 7.0, null, 8.0, null, 9.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y,d,Baseline,|,,age,x|y d age x",
        "y,d,Baseline,Baseline|,,age,x|y d age x",
        "y,d,Baseline,|kg,,age,x|y d age x",
        "y,Baseline,,|,d,age,x|y d age x",
        "Before,,After,|mean,sd,mean,n|Before_mean sd After_mean n",
        "y,d,age,x|kg,,years,cm|y d age x"
      })
  void aHeaderOfTwoRowsIsRead(String upper, String lower, String names) throws IOException {
    for (Path file : both("Trial,,,\n" + upper + "\n" + lower + "\n" + ROWS)) {
      Read read = Read.of(file);
      String[] expected = names.split(" ");
      assertThat(read.table().header()).containsExactly(expected);
      assertThat(read.rows(expected)).hasSize(6).startsWith(List.of(1.0, 1.0, 10.0, 100.0));
      String skipped = read.provenance().options().get("skip-lines");
      assertThat(read.with("skip-lines", skipped).table().header()).containsExactly(expected);
    }
  }

  @Test
  void eachFileIsMatchedByBothRowsOfItsHeader() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "y,d,Baseline,\n,,age,x\n" + ROWS);
    Files.writeString(folder.resolve("b.csv"), "y,d,Baseline,\n,,x,age\n7,1,700,70\n");
    assertThat(Read.of(folder).column("age")).hasSize(7).endsWith(60.0, 70.0);
    Files.writeString(folder.resolve("c.csv"), "y,d,age,x\n8,0,80,800\n");
    assertThatThrownBy(() -> Read.of(folder).column("age")).hasMessageContaining("c.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#DIV/0!", "#VALUE!", "#NAME?", "#NULL!", "#WERT!", "Err:502"})
  void aFormulasErrorIsMissing(String error) throws IOException {
    assertThat(Read.of(csv("y,d\n1,0\n" + error + ",1\n3,1")).column("y"))
        .containsExactly(1.0, null, 3.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total,3,210,2100", "Grand total:,,,2100", "21,3,210,2100", ",,210,2100"})
  void aLastRowOfTotalsIsNamedAndLeftOut(String totals) throws IOException {
    for (Path file : both("y,d,age,x\n" + ROWS + totals)) {
      assertThat(Read.of(file).column("y")).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
      assertThat(Read.of(file).notesAfterReading("x"))
          .contains("8 of " + file.getFileName(), "totals");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Mean,0.5,35,350", "Mean,0.5,35,350\nSD,0.5,19,187", "Source: the registry,,,"})
  void totalsAreLeftOutWithTheSummariesAndNotesBelowThem(String below) throws IOException {
    for (Path file : both("id,d,age,x\n" + ROWS + "Total,3,210,2100\n" + below)) {
      assertThat(Read.of(file).column("x")).hasSize(6).endsWith(600.0);
      assertThat(Read.of(file).notesAfterReading("x"))
          .contains("8 of " + file.getFileName(), "totals", "below it");
    }
  }

  @Test
  void totalsWithoutALabelMayIncludeAColumnOfZeros() throws IOException {
    String rows = ROWS.replace("\n", ",0\n");
    assertThat(Read.of(csv("y,d,age,x,died\n" + rows + "21,3,210,2100,0")).column("y")).hasSize(6);
  }

  @Test
  void aColumnThatIsUsuallyEmptyIsNoSignOfTotals() throws IOException {
    String top = "knee,y,remark\n" + "partial,1,\n".repeat(6);
    assertThat(Read.of(csv(top + "total,3,")).column("y")).hasSize(7);
  }

  @Test
  void aCategoryCalledAverageDoesNotMakeTheFirstRowsWaitForTheLast() {
    long[] read = {0};
    RowCursor ratings = averages(() -> read[0]++);
    TextFiles files =
        new TextFiles() {
          @Override
          public List<String> header() {
            return List.of("rating");
          }

          @Override
          public RowCursor open(FileRange split) {
            return ratings;
          }

          @Override
          public boolean canDivide(DataFile file) {
            return false;
          }
        };
    DataFile file = new DataFile(folder.toUri(), "a.csv", 1 << 30, 0, List.of());
    try (RowCursor rows = new WithoutTotals(files, false).open(FileRange.whole(file))) {
      assertThat(rows.next()).isTrue();
    }
    assertThat(read[0]).isLessThan(20);
  }

  /** A hundred thousand rows that all say "average". */
  private static RowCursor averages(LongSupplier count) {
    return new RowCursor() {
      @Override
      public boolean next() {
        return count.getAsLong() < 100_000;
      }

      @Override
      public boolean has(int position) {
        return true;
      }

      @Override
      public String cell(int position) {
        return "average";
      }

      @Override
      public String place() {
        return "A line";
      }

      @Override
      public void close() {}
    };
  }

  @Test
  void aStatedPatternOfDatesIsFollowed() throws IOException {
    Read read = Read.of(csv("y,day\n1,2020-29-06\n2,2020-01-11"));
    assertThat(read.readOption("dateFormat", "yyyy-dd-MM").column("day"))
        .hasToString("[2020-06-29, 2020-11-01]");
  }

  @Test
  void hoursWithoutAmOrPmAreThoseOfTheWholeDay() throws IOException {
    Read read = Read.of(csv("y,day\n1,01/02/2020 09:30\n2,01/02/2020 11:45"));
    assertThat(read.readOption("dateFormat", "dd/MM/yyyy hh:mm").column("day"))
        .hasToString("[2020-02-01T09:30, 2020-02-01T11:45]");
  }

  @Test
  void theCenturyOfShortYearsIsNamed() throws IOException {
    Read read = Read.of(csv("y,born\n1,01/02/65\n2,03/04/01")).readOption("dateFormat", "d/M/yy");
    assertThat(read.notesAfterReading("born")).contains("\"born\"", "2000 to 2099");
  }

  @Test
  void theResultRecordsWhetherDatesWereSwapped() throws IOException {
    Read read = Read.of(csv("y,d,age,x\n" + ROWS)).readOption("swappedDates", "true");
    assertThat(read.provenance().readOptions()).containsEntry("swappedDates", "true");
  }

  @Test
  void totalsAreFoundAtTheEndOfADividedFileOnly() throws IOException {
    String top = "y,d,age,x\n" + ROWS.repeat(20);
    assertThat(Read.inSplits(csv(top + "Total,60,4200,42000"), 500).column("x")).hasSize(120);
    assertThatThrownBy(() -> Read.of(csv(top + "Total,60,4200,42000\n" + ROWS)).column("y"))
        .hasMessageContainingAll("Line 122", "totals");
  }

  @Test
  void aCategoryCalledTotalIsData() throws IOException {
    String top = "knee,y,x\n" + "partial,1,2\n".repeat(6);
    assertThat(Read.of(csv(top + "total,3,4")).column("y")).hasSize(7);
    assertThat(Read.of(csv(top + "total,3,4\ntotal,,5")).column("y")).hasSize(8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"29/06/2020", "6/29/2020"})
  void datesThatASpreadsheetHalfConvertedAreNotGuessed(String text) throws IOException {
    for (Path file : both("y,day\n1," + text + "\n2,2020-01-11\n3,2020-05-05\n4,2020-12-03")) {
      assertThatThrownBy(() -> Read.of(file).column("day"))
          .isInstanceOf(DataException.class)
          .hasMessageContainingAll("\"day\"", text, "2020-01-11", "month", "swappedDates=true");
      assertThat(Read.of(file).readOption("swappedDates", "true").column("day"))
          .hasToString("[2020-06-29, 2020-11-01, 2020-05-05, 2020-03-12]");
      assertThat(Read.of(file).readOption("swappedDates", "false").column("day"))
          .hasToString("[2020-06-29, 2020-01-11, 2020-05-05, 2020-12-03]");
    }
    assertThat(Read.of(csv("y,day\n1," + text + "\n2,2020-01-11\n3,2020-05-25")).column("day"))
        .hasToString("[2020-06-29, 2020-01-11, 2020-05-25]");
  }

  /** The sheet has two blank rows, a header and 193 bookings. */
  @Test
  void aPublicWorkbookWithItsPartsAtTheRootIsRead() {
    Path file = Path.of("../shared/formats/los-angeles-arrests-xlsx.xlsx");
    assumeTrue(Files.exists(file));
    assertThat(Read.of(file).column("BKG_NUM")).hasSize(193).startsWith(4894831.0);
  }

  private List<Path> both(String text) throws IOException {
    return List.of(csv(text), workbook(text, ""));
  }

  private Path csv(String text) throws IOException {
    return Files.writeString(folder.resolve("a.csv"), text);
  }

  /** Its parts lie elsewhere than Excel puts them, so that only their links lead to them. */
  private Path workbook(String text, String merged) throws IOException {
    StringBuilder sheet = new StringBuilder("<worksheet><sheetData>");
    for (String line : text.lines().toList()) {
      sheet.append("<row>");
      for (String cell : line.split(",", -1)) {
        sheet.append("<c t='inlineStr'><is><t>").append(cell).append("</t></is></c>");
      }
      sheet.append("</row>");
    }
    sheet.append("</sheetData>").append(merged.replaceAll("\\S+", "<mergeCell ref='$0'/>"));
    String link = "<Relationships><Relationship Id='a' Type='x/%s' Target='%s'/></Relationships>";
    Map<String, byte[]> parts = new HashMap<>();
    Map.of(
            "[Content_Types].xml",
            "<Types/>",
            "_rels/.rels",
            link.formatted("officeDocument", "/b/book.xml"),
            "b/book.xml",
            "<workbook><sheet name='Data' id='a'/></workbook>",
            "b/_rels/book.xml.rels",
            link.formatted("worksheet", "../sheet.xml"),
            "sheet.xml",
            sheet + "</worksheet>")
        .forEach((name, xml) -> parts.put(name, xml.getBytes(StandardCharsets.UTF_8)));
    return Files.write(folder.resolve("a.xlsx"), Packages.zip(parts));
  }
}
