package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextValuesTest {
  @TempDir Path folder;

  @Test
  void everySpellingOfMissingIsNull() throws IOException {
    assertThat(
            column("1", "", "NA", "nan", "N/A", "NULL", ".", "-99.0", "refused")
                .with("missing-values", "-99, Refused")
                .column("x"))
        .containsExactly(1.0, null, null, null, null, null, null, null, null);
  }

  @Test
  void aKeptWordIsALabelButNeverANumber() throws IOException {
    Read read = column("1", "NA", "2", "\\N").with("not-missing", "NA");
    assertThat(read.column("x")).containsExactly(1.0, null, 2.0, null);
    assertThat(read.labels("x").column("x")).contains("1", "NA", "2");
  }

  @Test
  void infinitiesAreLeftForTheLoaderToRefuse() throws IOException {
    assertThat(column("Inf", "-infinity", "1e999").column("x"))
        .containsExactly(
            Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  @Test
  void strayWordsAreCountedAndShown() {
    assertThatThrownBy(() -> column("1", "2", ">90k", "3", "4d", ">90k", "5").column("x"))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll(
            "\"x\" is numeric except for 3 values, such as \">90k\", \"4d\"",
            "--missing-values",
            "Line 4 of a.csv");
  }

  @Test
  void amountsWithACurrencyAreNotTakenForCategories() {
    String[] amounts = IntStream.range(0, 30).mapToObj(i -> "$" + i).toArray(String[]::new);
    assertThatThrownBy(() -> column(amounts).column("x"))
        .hasMessageContaining("30 values, such as \"$0\"");
  }

  @Test
  void percentagesAreFractions() throws IOException {
    Read read = column("7,3%", "100 %", "-0,5\u00a0%", "0", "NA");
    assertThat(read.column("x")).containsExactly(0.073, 1.0, -0.005, 0.0, null);
    assertThat(read.notesAfterReading("x")).contains("50% is 0.5");
    assertThat(column("5%", "10%").labels("x").column("x")).containsExactly("5%", "10%");
    assertThatThrownBy(() -> column("5%", "10%", "12").column("x"))
        .hasMessageContaining("holds percentages except for 1 value, \"12\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {" kg", " days", "%", "mg/dl"})
  void aUnitAmongNumbersIsNamed(String unit) {
    assertThatThrownBy(() -> column("1", "2", "19" + unit).column("x"))
        .hasMessageContaining("double(replace(x, '" + unit.strip() + "'))");
  }

  @Test
  void severalChoicesAreNotADecimal() throws IOException {
    assertThatThrownBy(() -> column("1", "2", "1,2", "3", "1,10").column("x"))
        .hasMessageContainingAll("\"1,2\"", "several choices", "--categorical");
    assertThatThrownBy(() -> file("x,z\n1,2\n\"1,2\",\"2,3\"\n").column("x"))
        .hasMessageContaining("several choices");
    assertThat(column("1", "2", "1,2", "1,10").labels("x").column("x"))
        .containsExactly("1", "2", "1,2", "1,10");
    Read beside = file("x;z\n1;70,25\n2;81,0\n1,2;0,5\n");
    assertThat(beside.column("x")).containsExactly(1.0, 2.0, 1.2);
    assertThat(beside.notesAfterReading("x")).contains("Column \"x\" was read as decimals");
    assertThat(column("12", "12,5", "13", "7,7").column("x"))
        .containsExactly(12.0, 12.5, 13.0, 7.7);
  }

  @Test
  void leadingZerosOfANumberAreReported() throws IOException {
    StructType schema = file("zip,share\n60637,0.5\n02139,0\n").frame("zip", "share").schema();
    assertThat(schema.apply("zip").metadata().getString("leadingZeros")).isEqualTo("02139");
    assertThat(schema.apply("share").metadata().contains("leadingZeros")).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "27/01/2023|01/02/2023|00:00",
        "1/27/2023|2/1/2023|00:00",
        "27.01.2023|1.2.2023|00:00",
        "27-01-2023|01-02-2023|00:00",
        "27 Jan 2023|1 February 2023|00:00",
        "27jan2023|01feb2023|00:00",
        "27-Jan-2023|1st Feb. 2023|00:00",
        "January 27, 2023|Feb 1 2023|00:00",
        "2023.01.27|2023.02.01|00:00",
        "27JAN2023:13:05:00|01FEB2023:13:05:00|13:05",
        "1/27/2023 1:05 PM|2/1/2023 1:05:00 pm|13:05",
        "1/27/2023 12:05 AM|2/1/2023 0:05|00:05"
      })
  void datesThatTheColumnShowsCanBeReadOneWay(String first, String second, String time)
      throws IOException {
    assertThat(
            column(first, second)
                .frame("x")
                .selectExpr("string(cast(x as timestamp_ntz))")
                .collectAsList())
        .containsExactly(
            RowFactory.create("2023-01-27 " + time + ":00"),
            RowFactory.create("2023-02-01 " + time + ":00"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"27/01/2023 01/27/2023", "27/01/23 28/01/23", "01.02.2023 03.04.2023"})
  void datesThatContradictOrLeaveADoubtAreRefused(String cells) {
    assertThatThrownBy(() -> column(cells.split(" ")).column("x"))
        .hasMessageContaining("dateFormat=");
  }

  @Test
  void anAmbiguousSeparatorNeedsAnOption() throws IOException {
    assertThatThrownBy(() -> column("1.234", "987").column("x"))
        .hasMessageContainingAll("\"1.234\"", "--decimal");
    assertThat(column("1.234", "987").with("decimal", ".").column("x"))
        .containsExactly(1.234, 987.0);
    assertThat(column("1.234", "987").with("thousands", ".").column("x"))
        .containsExactly(1234.0, 987.0);
  }

  @Test
  void otherColumnsSettleASeparator() throws IOException {
    assertThat(file("x;z\n1.234;0,5\n987;2\n").column("x")).containsExactly(1234.0, 987.0);
    assertThat(file("x;z\n1.234;0.5\n987;2\n").column("x")).containsExactly(1.234, 987.0);
  }

  @Test
  void aMarkOutOfStepWithItsColumnIsRefused() {
    assertThatThrownBy(() -> column("2500,5", "3,25", "1.234").column("x"))
        .hasMessageContaining("1 value, \"1.234\"");
    assertThatThrownBy(() -> column("2.5", "3.25", "1,5").column("x"))
        .hasMessageContaining("1 value, \"1,5\"");
  }

  @Test
  void labelsKeepWordsAndCodesButNotTwoSpellingsOfANumber() throws IOException {
    assertThat(column("1", "1.0", "01", "3+", "12E3").labels("x").column("x"))
        .containsExactly("1", "1", "01", "3+", "12E3");
    assertThat(column("1", "1,0", "2").labels("x").column("x")).containsExactly(1L, 1L, 2L);
  }

  @Test
  void longIdsStayExact() throws IOException {
    assertThat(column("9007199254740993", "1").column("x")).containsExactly(9007199254740993L, 1L);
  }

  @Test
  void datesAndTimesDoNotDependOnATimeZone() throws IOException {
    Dataset<Row> frame =
        file("day,a.t\n1970-01-11,1970-01-01 00:01:00.5\n1969-12-31,1970-01-01T02:00+01:00\n")
            .frame("day", "a.t");
    assertThat(frame.selectExpr("unix_date(day)", "unix_millis(`a.t`)").collectAsList())
        .containsExactly(RowFactory.create(10, 60_500L), RowFactory.create(-1, 3_600_000L));
  }

  @Test
  void aTimeWithoutAnOffsetStaysAsWritten() throws IOException {
    assertThat(column("2024-03-10 02:30:00").column("x"))
        .containsExactly(LocalDate.of(2024, 3, 10).atTime(2, 30));
  }

  @Test
  void rowsThatBypassSparkSqlAreTheSameAsItsOwn() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("types.csv"),
            """
            unused,number,whole,day,instant,clock,text,label
            a,1.5,9007199254740993,1969-12-31,1969-12-31T23:59:59.25Z,1500-03-10 02:30:00.5,café,1.0
            b,,,,,,,
            c,-2,7,2024-02-29,2024-03-10T02:30:00+01:00,2024-03-10 02:30:00,north,2
            """);
    Table table = Read.of(file).table();
    Set<Integer> used = Set.of(1, 2, 3, 4, 5, 6, 7);
    Dataset<Row> frame = table.frame(used, Set.of(7));
    Selection.Direct direct = table.direct(used, Set.of(7)).orElseThrow();

    assertThat(direct.schema()).isEqualTo(frame.schema());
    assertThat(direct.schema().simpleString())
        .containsSubsequence("double", "date", "timestamp,", "timestamp_ntz", "string");
    assertThat(cells(direct.rows(), direct.schema()))
        .hasSize(3)
        .isEqualTo(cells(frame.queryExecution().toRdd().toJavaRDD(), frame.schema()));
  }

  private static List<String> cells(JavaRDD<InternalRow> rows, StructType schema) {
    return rows.map(row -> row.toSeq(schema).mkString("|")).collect();
  }

  @Test
  void datesInAnotherOrderNeedTheirPattern() throws IOException {
    Read dates = column("11/01/1970", "1/2/1970");
    assertThatThrownBy(() -> dates.column("x"))
        .hasMessageContainingAll("\"11/01/1970\"", "dateFormat=");
    assertThat(
            dates
                .readOption("dateFormat", "d/M/yyyy")
                .frame("x")
                .selectExpr("unix_date(x)")
                .collectAsList())
        .containsExactly(RowFactory.create(10), RowFactory.create(31));
  }

  @Test
  void anAccentHasOneSpelling() throws IOException {
    Read labels = column("caf\u00e9", "cafe\u0301", "Caf\u00e9");
    assertThat(labels.column("x")).containsExactly("café", "café", "Café");
  }

  @Test
  void anUnbreakableSpaceIsASpace() throws IOException {
    assertThat(column("New\u00a0York", "New York").column("x")).containsOnly("New York");
  }

  @Test
  void onlyDigitsAreReadAsDigitsWhereverTheyStand() throws IOException {
    assertThat(file("a,x\n\uD83D\uDE00,12.345678901\n").column("x")).containsExactly(12.345678901);
    for (String stray :
        List.of("1.2345678:", "1.234/56789", "1.2345é6789", "1.2.3", "1e", "-", "-.e1")) {
      assertThatThrownBy(() -> column("1.5", "2", stray).column("x")).hasMessageContaining(stray);
    }
  }

  @Test
  void anImpossibleDateIsRefused() {
    assertThatThrownBy(() -> column("2023-01-31", "2023-02-30", "2023-03-01").column("x"))
        .hasMessageContaining("except for 1 value, \"2023-02-30\"");
  }

  private Read column(String... cells) throws IOException {
    return file(
        Arrays.stream(cells)
            .map(cell -> "row;" + cell)
            .collect(Collectors.joining("\n", "id;x\n", "\n")));
  }

  private Read file(String text) throws IOException {
    return Read.of(Files.writeString(folder.resolve("a.csv"), text));
  }
}
