package io.tailtrim.input;

import static io.tailtrim.testing.TestSpark.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A small seeded study, as rows of text that a test can respell before it estimates from them. */
final class Cohort {
  static final int ROWS = 240;
  static final String COVARIATES = "age,income,region";

  private static Estimate clean;

  private final Path folder;
  private final Map<String, List<String>> columns = new LinkedHashMap<>();
  private final Map<String, String> headings = new HashMap<>();

  Cohort(Path folder) {
    this.folder = folder;
    Random random = new Random(7);
    for (int row = 0; row < ROWS; row++) {
      int age = 20 + random.nextInt(50);
      int treated = random.nextDouble() < 0.2 + (age - 20) / 90.0 ? 1 : 0;
      append("y", BigDecimal.valueOf(100L * treated + age + random.nextInt(400) - 200, 2));
      append("d", treated);
      append("age", age);
      append("income", 30_000 + random.nextInt(60_000));
      append("region", List.of("north", "south", "Zürich").get(random.nextInt(3)));
    }
  }

  private void append(String column, Object value) {
    columns.computeIfAbsent(column, name -> new ArrayList<>()).add(value.toString());
  }

  /** Adds or replaces a column, given each row's number. */
  Cohort set(String column, IntFunction<Object> value) {
    columns.put(
        column, IntStream.range(0, ROWS).mapToObj(row -> value.apply(row).toString()).toList());
    return this;
  }

  /** Replaces the cells of the rows from the first on. */
  Cohort start(String column, String... cells) {
    return set(column, row -> row < cells.length ? cells[row] : cell(column, row));
  }

  Cohort heading(String column, String heading) {
    headings.put(column, heading);
    return this;
  }

  String cell(String column, int row) {
    return columns.get(column).get(row);
  }

  int number(String column, int row) {
    return Integer.parseInt(cell(column, row));
  }

  String text() {
    StringBuilder text = new StringBuilder(line(column -> headings.getOrDefault(column, column)));
    IntStream.range(0, ROWS).forEach(row -> text.append(line(column -> cell(column, row))));
    return text.toString();
  }

  private String line(UnaryOperator<String> cell) {
    return columns.keySet().stream().map(cell).collect(Collectors.joining(",", "", "\n"));
  }

  Path file() {
    try {
      return Files.writeString(folder.resolve("cohort.csv"), text());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The rows as Spark's own CSV reader types them. */
  Dataset<Row> frame() {
    return session()
        .read()
        .option("header", true)
        .schema("y double, d int, age int, income int, region string")
        .csv(file().toString());
  }

  Cli estimate(String covariates, Object... options) {
    return run(
        Stream.concat(
                Stream.of("--input", file(), "--covariates", covariates), Arrays.stream(options))
            .toArray());
  }

  static Cli run(Object... options) {
    List<Object> all = new ArrayList<>(List.of(options));
    Map.of("--outcome", "y", "--treatment", "d", "--covariates", COVARIATES)
        .forEach(
            (option, value) ->
                all.addAll(all.contains(option) ? List.of() : List.of(option, value)));
    return Cli.line("estimate --json --estimators aipw", all.toArray());
  }

  static Analysis analysis(Cli run) {
    return run.findings().analyses().get(0);
  }

  /** Asserts that a run gives what the cohort gives as a plain CSV file. */
  static void assertClean(Cli run, Path scratch) {
    if (clean == null) {
      clean = analysis(new Cohort(scratch).estimate(COVARIATES)).estimates().get(0);
    }
    assertSame(analysis(run).estimates().get(0), clean);
  }

  static void assertSame(Cli run, Cli expected) {
    assertSame(analysis(run).estimates().get(0), analysis(expected).estimates().get(0));
  }

  private static void assertSame(Estimate actual, Estimate expected) {
    assertThat(actual.estimate()).isCloseTo(expected.estimate(), within(1e-8));
    assertThat(actual.stdError()).isCloseTo(expected.stdError(), within(1e-8));
  }

  static String warning(Cli run, Warning.Code code) {
    return analysis(run).warnings().stream()
        .filter(warning -> warning.code() == code)
        .map(Warning::message)
        .collect(Collectors.joining());
  }
}
