package io.tailtrim.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.input.sql.Expressions;
import io.tailtrim.input.sql.SqlDialect;
import io.tailtrim.input.sql.UserExpression;
import io.tailtrim.notation.Formula;
import io.tailtrim.notation.Specification;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.MissingValues;
import io.tailtrim.testing.TestSpark;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * What a value in a formula gives for each row. The expected ones are R's, from formulas/make.R.
 */
class RValuesTest {
  private static Dataset<Row> cells;

  @BeforeAll
  static void readCells() {
    Dataset<Row> file =
        TestSpark.session()
            .read()
            .option("header", true)
            .schema("x double, k int, s string")
            .csv("src/test/resources/formulas/cells.csv");
    cells = TestSpark.session().createDataFrame(file.collectAsList(), file.schema());
  }

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(
      resources = "/formulas/values.tsv",
      delimiter = '\t',
      numLinesToSkip = 1,
      quoteCharacter = '#')
  void aValueIsThatOfR(String value, String ofR) {
    List<Row> found = rows(value);
    String[] expected = ofR.split("\\|", -1);
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      Object cell = found.get(i).get(0);
      // An infinite term stops R's glm. Here its row counts as missing.
      if (expected[i].matches("NA|-?Inf")) {
        assertThat(cell).as("row %d", i).isNull();
      } else if (cell instanceof Number number) {
        assertThat(number.doubleValue())
            .as("row %d", i)
            .isCloseTo(Double.parseDouble(expected[i]), within(1e-12));
      } else {
        String text =
            cell instanceof Boolean ? cell.toString().toUpperCase(Locale.ROOT) : (String) cell;
        assertThat(text).as("row %d", i).isEqualTo(expected[i]);
      }
    }
  }

  private static List<Row> rows(String value) {
    ColumnNames header = new ColumnNames(List.of(cells.columns()));
    Specification model =
        Formula.read("I(" + value + ")", new ModelNotation.Names(header, Set.of()), "--formula");
    String sql = ModelNotation.operands(model).findFirst().orElseThrow().value();
    Expressions expressions =
        new Expressions(
            cells, header, header.names()::get, new MissingValues(List.of()), SqlDialect.FIXED);
    return cells.select(expressions.column(new UserExpression(sql, "--formula"))).collectAsList();
  }
}
