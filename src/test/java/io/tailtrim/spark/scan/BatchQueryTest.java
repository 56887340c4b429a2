package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters and expressions on column batches give what Spark gives by rows. */
class BatchQueryTest {
  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Dataset<Row> rows =
        TestSpark.session()
            .range(0, 20_000, 1, 1)
            .selectExpr(
                "id",
                "if(id % 7 = 0, null, id / 3) x",
                "int(id % 100) age",
                "tinyint(id % 3) tiny",
                "float(id / 7) single",
                "cast(id / 9 as decimal(30, 4)) money",
                "if(id % 5 = 0, null, concat('site ', id % 11)) site",
                "id % 2 = 0 even",
                "date_from_unix_date(id) day",
                "named_struct('a', id, 'b', array(id, 1)) nested",
                "id % 2 part");
    for (String format : List.of("parquet", "orc")) {
      rows.write().partitionBy("part").format(format).save(folder.resolve(format).toString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "parquet|x > 100 and site != 'site 3'|*",
        "orc|age < 50 or x is null|*",
        "parquet|id % 10000 < 20 and part = 1|site;log(x);age * age;upper(site);money * 2;date_add(day, 1);not even",
        "orc|true|nested.b[0];if(x > 9, site, null);id",
        "parquet|x * 0 > 1|x;age + 1"
      })
  void theValuesAreSparksOwn(String format, String where, String columns) {
    Dataset<Row> frame = read(format).where(where).selectExpr(columns.split(";"));
    Batches.assertSparksOwn(ColumnBatches.of(frame), frame);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rand(1) < 0.5", "x > (select max(id) from range(9))"})
  void whatNeedsAQueryIsLeftToSpark(String where) {
    assertThat(ColumnBatches.of(read("parquet").where(where))).isEmpty();
  }

  private static Dataset<Row> read(String format) {
    return TestSpark.session().read().format(format).load(folder.resolve(format).toString());
  }
}
