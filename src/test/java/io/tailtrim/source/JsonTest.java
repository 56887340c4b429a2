package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'x':1.5}\n{'x':null}\n{'x':2}\n",
        "\ufeff{'x':1.5}\r\n\r\n{'z':[1]}\r\n{'x':2}",
        "{'x':1.5}{'x':NaN}\n{'x':2}",
        "{'x':'1.5'}\n{'x':'NA'}\n{'x':2}",
        "{\n 'x': 1.5\n}\n{\n}\n{\n 'x': 2\n}",
        "[\n {'x':1.5},\n {},\n {'x':2}\n]",
        "[{'x':1.5,}, // first\n{},\n/* last */{'x':2},]",
        "[{'x':1.5},{}]\n[{'x':2}]"
      })
  void everyArrangementGivesEveryRow(String text) throws IOException {
    assertThat(Read.of(write(text)).column("x")).containsExactly(1.5, null, 2.0);
  }

  @Test
  void nestedValuesAreNamedByTheirPath() throws IOException {
    assertThat(Read.of(write("{'a':{'b':1,'c':{'d':true}}}")).rows("a.b", "a.c.d"))
        .containsExactly(List.of(1.0, "true"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'x':'ten'}|Line 3 of a.txt has the first",
        "{'x':[1,2]}|Line 3 of a.txt has an array",
        "{'x':1,'x':2}|several values",
        "{'x':|Line 3 of a.txt is not valid JSON",
        "7|not an object"
      })
  void faultsNameTheirLine(String last, String message) {
    assertThatThrownBy(() -> Read.of(write("{'x':1}\n{'x':2}\n" + last)).column("x"))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  @Test
  void splitsHoldEveryRowOnce() throws IOException {
    String lines =
        IntStream.range(0, 500).mapToObj(i -> "{'x':" + i + "}\n").collect(Collectors.joining());
    Read read = Read.inSplits(write(lines), 1000);
    assertThat(read.frame("x").rdd().getNumPartitions()).isGreaterThan(3);
    assertThat(read.column("x"))
        .isEqualTo(IntStream.range(0, 500).asDoubleStream().boxed().toList());
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("a.txt"), text.replace('\'', '"'));
  }
}
