package io.tailtrim.input;

import static io.tailtrim.testing.TestSpark.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.input.sql.Expressions;
import io.tailtrim.input.sql.SqlDialect;
import io.tailtrim.input.sql.SqlTrees;
import io.tailtrim.input.sql.UserExpression;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.MissingValues;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an expression gives for one row, in a session whose own settings would give otherwise. */
class ExpressionMeaningTest {
  private static final String ROW =
      """
      SELECT 100Y AS tiny, 30000S AS small, 2000000000 AS big, 9007199254740993L AS id, 0 AS zero,
        CAST(0.0001234 AS DECIMAL(38, 18)) AS rate, 0.1F AS dose, 52D AS age, -99 AS coded,
        double('NaN') AS nan, true AS married, '1.5' AS digits, '9007199254740993' AS text_id,
        '1D' AS site, 'NA' AS region, 'yes' AS smoker, DATE'2024-01-31' AS day, DATE'1900-01-01' AS never,
        timestamp_seconds(3600) AS moment, 5 AS `end`, named_struct('x', 2Y) AS nested
      """;

  private static SparkSession contrary;
  private static Dataset<Row> row;

  @BeforeAll
  static void makeRow() {
    contrary = session().newSession();
    contrary.conf().set("spark.sql.ansi.enabled", true);
    contrary.conf().set("spark.sql.session.timeZone", "Asia/Tokyo");
    contrary.conf().set("spark.sql.codegen.wholeStage", false);
    contrary.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
    row = contrary.createDataFrame(contrary.sql(ROW).collectAsList(), contrary.sql(ROW).schema());
  }

  @AfterAll
  static void theSessionKeepsItsSettings() {
    assertThat(contrary.conf().get("spark.sql.ansi.enabled")).isEqualTo("true");
    assertThat(contrary.conf().get("spark.sql.session.timeZone")).isEqualTo("Asia/Tokyo");
  }

  private static Column column(Dataset<Row> rows, String text, String option) {
    ColumnNames header = new ColumnNames(List.of(rows.columns()));
    return new Expressions(
            rows,
            header,
            header.names()::get,
            new MissingValues(List.of("-99", "1900-01-01")),
            SqlDialect.FIXED)
        .column(new UserExpression(text, option));
  }

  private static int kept(String condition) {
    return row.where(column(row, condition, "--where")).collectAsList().size();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          tiny + tiny; 200.0
          small + small; 60000.0
          -big - big; -4.0E9
          nested.x * tiny; 200.0
          `end` * end; 25.0
          round(rate * rate * 1e8, 6); 1.522756
          age * married; 52.0
          age * (tiny > 1); 52.0
          age div 10; 5
          age & 4; 4
          digits * 2; 3.0
          age / zero; null
          double(site || 'x'); null
          coded + 1; null
          coalesce(region, 'none'); none
          nanvl(nan, 7); 7.0
          isnan(nan); true
          concat('a', age); a52
          hour(moment); 1
          datediff(date_add(day, tiny + 1), day); 101
          aggregate(array(1, 2), 0, (sum, x) -> sum + x); 3
          sin(zero); 0.0
          'O''Brien'; O'Brien
          concat('''', 'a\\'b', ''); 'a'b
          'Hi ${name} ${spark.master}'; Hi ${name} ${spark.master}
          'A\\D' || '\\\\'; A\\D\\
          """)
  void aTermHasOneValue(String term, String value) {
    assertThat(String.valueOf(row.select(column(row, term, "--covariates")).first().get(0)))
        .isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          digits > 1; 1
          1 < digits; 1
          digits between 1.2 and 2; 1
          digits in (1, 2); 0
          site in (0, '1D'); 1
          site != '0'; 1
          smoker = 1; 1
          smoker; 1
          married and not smoker; 0
          site rlike '^[0-9]+$' and site > 3; 0
          greatest(end, 1) = 5; 1
          married > 0; 1
          dose = 0.1; 1
          rate = 0.0001234; 1
          tiny > '99.5'; 1
          nan > 0; 0
          sqrt(-age) > 0; 0
          coded < 0; 0
          never < day; 0
          region != 'EU'; 0
          region in ('NA', 'EU'); 1
          region is null; 1
          id + 1 = 9007199254740994; 1
          id * id % 10 = 9; 1
          text_id = 9007199254740992; 0
          text_id = id; 1
          (tiny & 4) = 4; 1
          site || region is null; 1
          case when age > 1 then 1 else 0 end = 1; 1
          day > '2024-01-30' and moment < '1970-01-01 02:00:00'; 1
          """)
  void aConditionKeepsTheRowOrNot(String condition, int rows) {
    assertThat(kept(condition)).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          age > 30 & tiny == 1; works on bits
          (age > 30) | (tiny == 1); works on bits
          ~tiny == 1; works on bits
          age > 30 && tiny == 1; works on bits
          age > 30 || tiny; joins texts
          site = 'a' || 'b'; joins texts
          18 < age < 65; two comparisons
          day > 2024-01-31; '2024-01-31'
          age > 31/01/2024; without quotes
          day > 2024; a date with a number
          day > '01/31/2024'; as a date
          age != null; is not null
          age != 'NA'; is not null
          age > 'old'; 'old' as a number
          site = north; in quotes: 'north'
          is.na(age); is null
          tiny > end & zero; works on bits
          age, tiny; is a list
          age ** 2 > 1; power(
          sum(age) > 1; valid Spark SQL
          """)
  void aMistakeIsNamed(String condition, String advice) {
    assertThatThrownBy(() -> kept(condition))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "site != 0",
        "0 < site",
        "site in (0, 4)",
        "abs(site) > 0",
        "log(site) > 0",
        "site > day"
      })
  void textThatDoesNotConvertLosesNoRowInSilence(String condition) {
    assertThatThrownBy(() -> kept(condition))
        .rootCause()
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("uses \"site\" as", "\"1D\"");
  }

  @Test
  void aFailureThatIsNoMistakeOfTheUsersIsNotHidden() {
    contrary
        .sessionState()
        .functionRegistry()
        .createOrReplaceTempFunction(
            "broken",
            arguments -> {
              throw new IllegalStateException("The catalog is down.");
            },
            "scala_udf");
    SqlTrees trees = new SqlTrees(row);
    assertThat(trees.typeOf(trees.parse("absent + 1")).typeName()).isEqualTo("void");
    assertThatThrownBy(() -> trees.typeOf(trees.parse("broken(1)")))
        .hasMessageContaining("The catalog is down.");
  }

  @Test
  void aSourceCanStillSkipRows(@TempDir Path folder) {
    String path = folder.resolve("row").toString();
    row.select("site", "age").write().parquet(path);
    Dataset<Row> stored = contrary.read().parquet(path);
    assertThat(
            stored
                .where(column(stored, "site = 'a' and age > 3", "--where"))
                .queryExecution()
                .executedPlan()
                .toString())
        .contains("EqualTo(site,a)", "GreaterThan(age,3.0)");
  }
}
