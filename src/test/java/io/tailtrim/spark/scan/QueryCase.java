package io.tailtrim.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.Study;
import io.tailtrim.input.Design;
import io.tailtrim.sample.Block;
import io.tailtrim.source.FrameTable;
import io.tailtrim.spark.Progress;
import io.tailtrim.spark.SparkSample;
import io.tailtrim.testing.ProgramSession;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A caller's frame: files, a filter, a computed column and the settings of its session. The sample
 * that is loaded from it must hold the rows that {@code collect} gives. The cases also run as a
 * program, on Spark 4.
 */
public record QueryCase(Source source, String filter, String value, Map<String, String> settings) {
  /** Each leads to another way of reading. */
  public enum Source {
    PARQUET,
    ORC,
    SHUFFLED
  }

  private static final String ANSI = "spark.sql.ansi.enabled";
  private static final String ADAPTIVE = "spark.sql.adaptive.enabled";
  private static final String PARSER = "spark.sql.legacy.timeParserPolicy";
  private static final String LOSS = "spark.sql.decimalOperations.allowPrecisionLoss";
  private static final String WHOLE_STAGE = "spark.sql.codegen.wholeStage";
  private static final String AGE = "datediff(date'2020-01-01', to_date(born, 'MM/dd/yyyy')) / 365";
  private static final String RATIO = "visits > 0 and cost / visits between 5 and 80";
  private static final String SUBQUERY = "part = (select max(id) from range(2))";

  private static final List<String> FILTERS =
      List.of(
          RATIO,
          SUBQUERY,
          AGE + " > 40",
          "visits = 0 or cost / visits between 5 and 80",
          "cost / visits is not null and visits > 0",
          "age > 20 and 100 / (id % 9) > 15",
          "code rlike '^[0-9]+$' and int(code) between 3 and 30",
          "price * price > 2",
          "hour(timestamp_seconds(id * 4000)) < 12",
          "cost is null or cost < 150",
          "code in ('4', '5', 'none') or part = 1",
          "id > 40");

  private static final List<String> VALUES =
      List.of(
          AGE,
          "price * price",
          "price / 7",
          "cost",
          "if(visits > 0, cost / visits + sqrt(cost / visits), 0)",
          "try_cast(code as int)",
          "size(if(visits > 2, array(id), null))",
          "dayofyear(timestamp_seconds(id * 4000))",
          "length(string(array(visits, age)))",
          "map(1, id, visits % 2 + 1, age)[1]");

  private static final Map<String, List<String>> SETTINGS =
      new TreeMap<>(
          Map.of(
              ANSI,
              List.of("true", "false"),
              ADAPTIVE,
              List.of("true", "false"),
              PARSER,
              List.of("LEGACY", "CORRECTED"),
              LOSS,
              List.of("true", "false"),
              "spark.sql.session.timeZone",
              List.of("UTC", "Asia/Kolkata"),
              "spark.sql.mapKeyDedupPolicy",
              List.of("LAST_WIN"),
              "spark.sql.legacy.castComplexTypesToString.enabled",
              List.of("true", "false"),
              WHOLE_STAGE,
              List.of("true", "true", "false"),
              "spark.sql.codegen.maxFields",
              List.of("100", "100", "3"),
              "spark.sql.parquet.enableVectorizedReader",
              List.of("true", "true", "false")));

  /** Cases that depend on a setting, or on how a filter is computed. Spark answers them all. */
  public static List<QueryCase> known() {
    return List.of(
        new QueryCase(Source.PARQUET, AGE + " > 40", AGE, Map.of(PARSER, "LEGACY")),
        new QueryCase(
            Source.SHUFFLED,
            "id > 40",
            "price * price",
            Map.of(LOSS, "false", WHOLE_STAGE, "false")),
        new QueryCase(Source.ORC, "id > 40", "price * price", Map.of(LOSS, "false")),
        new QueryCase(Source.PARQUET, RATIO, "cost", Map.of(ANSI, "true")),
        new QueryCase(Source.PARQUET, SUBQUERY, "cost", Map.of(ADAPTIVE, "false")));
  }

  static QueryCase random(Random random) {
    Map<String, String> settings = new TreeMap<>();
    SETTINGS.forEach((key, values) -> settings.put(key, one(values, random)));
    String filter =
        one(List.of("%s", "(%s) and (%s)", "(%s) or (%s)", "not (%s) and (%s)"), random)
            .formatted(one(FILTERS, random), one(FILTERS, random));
    List<Source> sources = List.of(Source.PARQUET, Source.PARQUET, Source.ORC, Source.SHUFFLED);
    return new QueryCase(one(sources, random), filter, one(VALUES, random), settings);
  }

  private static <T> T one(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Only the old parser reads a date such as 1/5/1960. "age" is null where id % 9 is 0. */
  public static void write(SparkSession spark, Path folder) {
    Dataset<Row> rows =
        spark
            .range(0, 600, 1, 1)
            .selectExpr(
                "id",
                "int(id div 2 % 2) d",
                "sin(id) y",
                "if(id % 11 = 0, null, int(id % 5)) visits",
                "if(id % 13 = 0, null, id * 0.7d) cost",
                "if(id % 9 = 0, null, int(id % 60)) age",
                "concat(id % 12 + 1, '/', id % 28 + 1, '/', 1950 + id % 50) born",
                "cast(id / 97 as decimal(25, 15)) price",
                "if(id % 7 = 0, 'none', string(id % 40)) code",
                "id % 2 part");
    for (String format : List.of("parquet", "orc")) {
      rows.write().partitionBy("part").format(format).save(folder.resolve(format).toString());
    }
  }

  /** Returns false if Spark itself refuses the query, which leaves nothing to compare with. */
  public boolean check(SparkSession spark, Path folder) {
    Dataset<Row> frame = frame(spark.newSession(), folder);
    Optional<List<List<Double>>> expected = collected(frame);
    expected.ifPresent(
        rows -> assertThat(loaded(frame)).as("%s", this).containsExactlyInAnyOrderElementsOf(rows));
    return expected.isPresent();
  }

  private Dataset<Row> frame(SparkSession spark, Path folder) {
    settings.forEach(spark.conf()::set);
    String format = source == Source.ORC ? "orc" : "parquet";
    // A stored column stays as it is, so that the plan can be a bare scan.
    String column = value.equals("cost") ? value : "double(" + value + ") cost";
    Dataset<Row> rows =
        spark
            .read()
            .format(format)
            .load(folder.resolve(format).toString())
            .where(filter)
            .selectExpr("id", "d", "y", column);
    return source == Source.SHUFFLED ? rows.repartition(2) : rows;
  }

  private static Optional<List<List<Double>>> collected(Dataset<Row> frame) {
    try {
      return Optional.of(
          frame.collectAsList().stream()
              .filter(row -> !row.isNullAt(3))
              .map(row -> List.of((double) row.getLong(0), row.getDouble(3)))
              .toList());
    } catch (Exception e) { // Spark throws checked exceptions undeclared.
      assertThat(e).isInstanceOf(SparkThrowable.class);
      return Optional.empty();
    }
  }

  private List<List<Double>> loaded(Dataset<Row> frame) {
    Study study = Study.builder().outcome("y").treatment("d").covariates("id", "cost").build();
    Design design = Design.of(FrameTable.of(frame), study.settings());
    List<List<Double>> rows = new ArrayList<>();
    try (SparkSample sample = SparkSample.load(design, Progress.NONE)) {
      for (double[][] block : sample.blocks().map(Block::numbers).collect()) {
        for (int i = 0; i < block[0].length; i++) {
          rows.add(List.of(block[0][i], block[1][i]));
        }
      }
    } catch (RuntimeException e) {
      throw new AssertionError("Only tailtrim fails on " + this, e);
    }
    return rows;
  }

  /** Most random queries must be ones that Spark answers, or little would be compared. */
  public static void checkRandom(SparkSession spark, Path folder, long seed, int count) {
    Random random = new Random(seed);
    assertThat(
            Stream.generate(() -> random(random))
                .limit(count)
                .filter(query -> query.check(spark, folder))
                .count())
        .isGreaterThan(count / 2);
  }

  /** Checks the known cases and so many random ones. The arguments are a folder and that number. */
  public static void main(String[] args) {
    try (SparkSession spark = ProgramSession.start()) {
      Path folder = Path.of(args[0]);
      write(spark, folder);
      assertThat(known().stream().filter(query -> !query.check(spark, folder))).isEmpty();
      checkRandom(spark, folder, 4, Integer.parseInt(args[1]));
    }
  }
}
