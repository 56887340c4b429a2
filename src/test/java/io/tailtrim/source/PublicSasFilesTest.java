package io.tailtrim.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each public SAS file has a CSV file beside it, which holds what ReadStat reads from it. */
class PublicSasFilesTest {
  private static final Path FORMATS = Path.of("..", "shared", "formats");

  @TestFactory
  List<DynamicTest> eachIsReadAsItsTwin() throws IOException {
    assumeTrue(Files.isDirectory(FORMATS));
    try (Stream<Path> files = Files.list(FORMATS)) {
      return files
          .filter(file -> file.toString().matches(".*\\.(sas7bdat|xpt)"))
          .sorted()
          .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)))
          .toList();
    }
  }

  private static void check(Path file) throws IOException {
    Path twin = Path.of(file.toString().replaceAll("\\w+$", "csv"));
    List<String[]> lines =
        new CsvParser(new CsvParserSettings()).parseAll(Files.newBufferedReader(twin));
    String[] names = lines.get(0);
    assertThat(Read.of(file).table().header()).containsExactly(names);
    List<List<Object>> rows = Read.of(file).rows(names);
    assertThat(rows).hasSize(lines.size() - 1);
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < names.length; column++) {
        Object value = rows.get(row).get(column);
        assertThat(value)
            .as("%s, row %d, %s", file, row + 1, names[column])
            .isEqualTo(inTypeOf(value, lines.get(row + 1)[column]));
      }
    }
  }

  /** A time of day stays a number of seconds. */
  private static Object inTypeOf(Object value, String text) {
    if (text == null) {
      return null;
    } else if (value instanceof Double) {
      return text.contains(":") ? LocalTime.parse(text).toSecondOfDay() : Double.parseDouble(text);
    } else if (value instanceof LocalDateTime) {
      return LocalDateTime.parse(text.replace(' ', 'T'));
    }
    return value instanceof java.sql.Date ? java.sql.Date.valueOf(LocalDate.parse(text)) : text;
  }
}
