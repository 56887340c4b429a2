package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files longer than the head that the driver examines, read in several splits. */
class LargeTextTest {
  private static final int ROWS = 12_000;
  private static final int SPLIT_BYTES = 200_000;
  private static final String FILLER = "é".repeat(100);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void splitsHoldEveryRowOnce(String lineEnd) throws IOException {
    Read read = read(("Title\n" + rows("")).replace("\n", lineEnd));
    assertThat(read.frame("x").rdd().getNumPartitions()).isGreaterThan(10);
    assertThat(read.column("x")).isEqualTo(numbers(ROWS));
  }

  @Test
  void lineBreaksBeyondTheHeadSurviveSplitting() throws IOException {
    String late =
        IntStream.range(ROWS, 2 * ROWS)
            .mapToObj(i -> i + ",2001,\"" + FILLER + "\n7,2001,end\"\n")
            .collect(Collectors.joining());
    assertThat(read(rows(late)).column("x")).isEqualTo(numbers(2 * ROWS));
  }

  @Test
  void aQuotedFieldThatLooksLikeRowsIsNeverMisread() throws IOException {
    Read read = read(rows(ROWS + ",2001,\"\n" + "7,2001,inside\n".repeat(40_000) + "\"\n"));
    assertThatThrownBy(() -> read.column("x"))
        .hasMessageContainingAll("Line 12002 ", "multiLine=true");
    assertThat(read.readOption("multiLine", "true").column("x")).isEqualTo(numbers(ROWS + 1));
  }

  @Test
  void aDateBeyondTheHeadSettlesTheOrder() throws IOException {
    String text = rows("1,13/02/1970,a\n").replaceAll(",200[01],", ",01/02/1970,");
    assertThat(read(text).frame("year").selectExpr("unix_date(year)").distinct().collectAsList())
        .containsExactlyInAnyOrder(RowFactory.create(31), RowFactory.create(43));
  }

  @Test
  void lateFaultsNameTheirLine() {
    assertThatThrownBy(() -> read(rows("1,2001\n")).column("x"))
        .hasMessageContaining("Line 12002 of a.csv has 2 fields");
    assertThatThrownBy(() -> read(rows("ten,2001,a\n\"1,234\",2001,a\n")).column("x"))
        .hasMessageContainingAll("2 values, such as \"ten\", \"1,234\"", "Line 12002 ");
  }

  @Test
  void aLabelColumnKeepsALateWordAndStillComparesAsNumbers() throws IOException {
    Dataset<Row> years =
        read(rows("1,unknown,a\n2,2001.0,a\n3,999,a\n")).labels("year").frame("year");
    assertThat(years.where("year = 'unknown'").count()).isEqualTo(1);
    assertThat(years.where("if(year = 'unknown', false, year > 2000)").count())
        .isEqualTo(ROWS / 2 + 1);
  }

  @Test
  void aLateByteOfAnotherEncodingIsRefusedOnlyWhereItIsUsed() throws IOException {
    String text = rows("").replace('é', 'e') + ROWS + ",2001,café\n";
    Read read =
        Read.of(Files.writeString(folder.resolve("a.csv"), text, StandardCharsets.ISO_8859_1));
    assertThat(read.column("x")).isEqualTo(numbers(ROWS + 1));
    assertThatThrownBy(() -> read.column("note")).hasMessageContainingAll("\"caf?\"", "--encoding");
  }

  private static String rows(String more) {
    return IntStream.range(0, ROWS)
        .mapToObj(i -> i + "," + (2000 + i % 2) + "," + FILLER + "\n")
        .collect(Collectors.joining("", "x,year,note\n", more));
  }

  private static List<Double> numbers(int count) {
    return IntStream.range(0, count).asDoubleStream().boxed().toList();
  }

  private Read read(String text) throws IOException {
    return Read.inSplits(Files.writeString(folder.resolve("a.csv"), text), SPLIT_BYTES);
  }
}
