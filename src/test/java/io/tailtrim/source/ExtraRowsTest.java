package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows of labels, and headers repeated where files were joined. */
class ExtraRowsTest {
  private static final String HEADER = "y,d,site\n";
  private static final String LABELS = "\"Score,\nat the end\",Took part?,Site\nQID1,QID2,QID3\n";

  @TempDir Path folder;

  @Test
  void labelsAreSkippedAndCounted() throws IOException {
    Read read = Read.of(write("a.csv", HEADER + LABELS + rows(0, 9)));
    assertThat(read.column("y")).isEqualTo(numbers(9));
    assertThat(read.notesAfterReading("y")).contains("2 rows under the header", "labels: 2.");
    assertThat(read.table().place(0, 2)).contains("line 7 of a.csv");
    assertThatThrownBy(() -> read.readOption("labelRows", "0").column("y"))
        .hasMessageContaining("\"QID1\"");
  }

  @Test
  void labelsWithNumbersNeedTheOption() throws IOException {
    Read read = Read.of(write("a.csv", HEADER + "2019,Took part?,Site\n" + rows(0, 9)));
    assertThat(read.readOption("labelRows", "1").column("y")).isEqualTo(numbers(9));
  }

  @Test
  void aFileWithoutTheLabelsOfTheFirstKeepsItsRows() throws IOException {
    write("a.csv", HEADER + LABELS + rows(0, 9));
    write("b.csv", HEADER + rows(9, 12));
    write("c.csv", HEADER + "Points,Treated,Place\n" + rows(12, 15));
    assertThat(Read.of(folder).column("y")).isEqualTo(numbers(15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"refused,NA,", "refused,refused,north", "ten,,"})
  void aFirstRowWithStrayWordsIsNotTakenForLabels(String first) {
    String text = HEADER + first + "\n" + rows(0, 9);
    assertThatThrownBy(() -> Read.of(write("a.csv", text)).column("y"))
        .hasMessageContaining("Line 2 ");
  }

  @Test
  void joinedFilesLoseTheirRepeatedTopsInEverySplit() throws IOException {
    String top = "\ufeffWave export\n\"y\",d,site\nScore,Took part?,Site\n";
    String text =
        IntStream.range(0, 40)
            .mapToObj(i -> top + rows(10 * i, 10 * i + 10))
            .collect(Collectors.joining());
    Read read = Read.inSplits(write("a.csv", text), 700);
    assertThat(read.column("y")).isEqualTo(numbers(400));
    assertThat(read.column("site")).containsOnly("north", "south");
    assertThat(read.notesAfterReading("y")).contains("labels: " + (1 + 39 * 3) + ".");
  }

  @Test
  void aRowThatEqualsAHeaderOfNumbersIsData() throws IOException {
    assertThat(Read.of(write("a.csv", "0,1\n0,1\n1,1\n")).column("0")).containsExactly(0.0, 1.0);
  }

  private static String rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> i + "," + i % 2 + (i % 3 == 0 ? ",north\n" : ",south\n"))
        .collect(Collectors.joining());
  }

  private static List<Double> numbers(int count) {
    return IntStream.range(0, count).asDoubleStream().boxed().toList();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
