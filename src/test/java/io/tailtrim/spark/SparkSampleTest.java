package io.tailtrim.spark;

import static io.tailtrim.testing.Estimates.assertSame;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.DataException;
import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.UsageException;
import io.tailtrim.analysis.Analyst;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Balance;
import io.tailtrim.result.PropensityModel;
import io.tailtrim.run.Run;
import io.tailtrim.source.FrameTable;
import io.tailtrim.spark.scan.ColumnBatches;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.Survey;
import io.tailtrim.testing.TestSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Spark path against the same analysis in memory. */
class SparkSampleTest {
  private static final Data DATA = Data.random(61, 1_500, 1.3);
  private static final AtomicLong ROWS_READ = new AtomicLong();

  private static List<Analysis> analyses(Dataset<Row> rows, Study.Builder study) {
    return Tailtrim.estimate(rows, study.build()).findings().analyses();
  }

  private static Analysis analysis(Dataset<Row> rows, Study.Builder study) {
    return analyses(rows, study).get(0);
  }

  private static int jobs(Runnable work) {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    // Job ids count up, so two probes bracket the work.
    Supplier<Integer> probe =
        () -> {
          org.apache.spark.api.java.JavaFutureAction<Long> job =
              context.parallelize(List.of(1), 1).countAsync();
          try {
            job.get();
          } catch (InterruptedException | java.util.concurrent.ExecutionException e) {
            throw new AssertionError(e);
          }
          return job.jobIds().get(0);
        };
    int before = probe.get();
    work.run();
    return probe.get() - before - 1;
  }

  @Test
  void partitionsChangeNothing() {
    Study.Builder study = DATA.fitted().adapt("never").estimators("all");
    Analysis expected = DATA.analyse(study);
    assertSame(analysis(DATA.frame().coalesce(1), study), expected, 1e-11);
    // Two partitions hold one arm each, and the rest are empty.
    assertSame(analysis(DATA.frame().repartition(5, col("d")), study), expected, 1e-11);
  }

  @Test
  void aTreeOfMergesGivesTheSameDigitsEveryTime() {
    Dataset<Row> rows = DATA.frame().repartition(35, col("id"));
    Analysis first = analysis(rows, DATA.supplied());
    assertSame(first, DATA.analyse(DATA.supplied()), 1e-11);
    assertThat(analysis(rows, DATA.supplied())).isEqualTo(first);
  }

  @Test
  void columnBatchesAndRowsGiveTheSameBlocks(@TempDir Path folder) {
    // More rows than one block, in every numeric type, some of them null.
    String path = folder.resolve("typed").toString();
    TestSpark.session()
        .range(0, 70_000, 1, 1)
        .selectExpr(
            "randn(1) AS y",
            "rand(2) < 0.4 AS d",
            "float(randn(3)) AS f",
            "if(id % 50 = 0, null, randn(4)) AS gaps",
            "id % 97 AS l",
            "int(id % 89) AS i",
            "smallint(id % 7) AS s",
            "cast(id % 11 / 4 AS decimal(5, 2)) AS m",
            "concat('c', id % 3) AS c",
            "tinyint(id % 13) AS t",
            "date_add(date'2020-01-01', int(id % 17)) AS day",
            "element_at(array(-1L, 3L, 5000L, 9007199254740992L, 9007199254740993L), int(id % 5) + 1) AS code",
            "id % 19 / 19 < 0.5 AS b")
        .write()
        .parquet(path);
    Dataset<Row> rows = TestSpark.session().read().parquet(path);
    Study.Builder study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates("c,m,s,i,l,gaps,f,f^2,t,day,code,b")
            .categorical("s", "code");
    Analysis batched = analysis(rows, study);
    assertThat(batched).isEqualTo(analysis(rows.filter((FilterFunction<Row>) row -> true), study));
    assertThat(batched.rows().missing()).isEqualTo(Map.of("gaps", 1_400L));
    study.where("i > 2");
    assertThat(analysis(rows, study))
        .isEqualTo(analysis(rows.filter((FilterFunction<Row>) row -> true), study));
  }

  @Test
  void aWideSourceIsReadInStripsAndFittedToItsMaximum(@TempDir Path folder) {
    String path = folder.resolve("wide").toString();
    String[] names = IntStream.range(0, 110).mapToObj(j -> "x" + j).toArray(String[]::new);
    Stream<String> noise =
        IntStream.range(0, names.length).mapToObj(j -> "xxhash64(id, " + j + ") / 9e18 AS x" + j);
    TestSpark.session()
        .range(0, 10_000, 1, 3)
        .selectExpr(
            Stream.concat(noise, Stream.of("randn(1) AS y", "randn(2) AS u"))
                .toArray(String[]::new))
        .withColumn("d", expr("x0 + x109 > u"))
        .drop("u")
        .write()
        .parquet(path);
    Dataset<Row> rows = TestSpark.session().read().parquet(path);
    assertThat(ColumnBatches.of(rows)).isPresent();
    Study.Builder study =
        Study.builder().outcome("y").treatment("d").covariates(names).estimators("hajek");
    Analysis batched = analysis(rows, study);
    assertThat(batched).isEqualTo(analysis(rows.filter((FilterFunction<Row>) row -> true), study));
    // At the logit's maximum each term is orthogonal to d - p.
    double[] gamma =
        batched.propensity().coefficients().stream()
            .mapToDouble(PropensityModel.Coefficient::estimate)
            .toArray();
    double[] gradient = new double[names.length];
    for (Row row : rows.collectAsList()) {
      double index =
          gamma[0]
              + IntStream.range(0, names.length)
                  .mapToDouble(j -> gamma[j + 1] * row.getDouble(j))
                  .sum();
      double residual = (row.<Boolean>getAs("d") ? 1 : 0) - 1 / (1 + Math.exp(-index));
      Arrays.setAll(gradient, j -> gradient[j] + residual * row.getDouble(j));
    }
    assertThat(gradient).containsExactly(new double[names.length], within(1e-6));
  }

  @Test
  void theSourceIsReadOnceInABoundedNumberOfJobs() {
    ROWS_READ.set(0);
    Dataset<Row> counted =
        DATA.frame()
            .repartition(2)
            .localCheckpoint()
            .filter((FilterFunction<Row>) row -> ROWS_READ.incrementAndGet() > 0);
    assertThat(jobs(() -> analysis(counted, DATA.fitted().adapt("never")))).isBetween(5, 12);
    assertThat(ROWS_READ).hasValue(DATA.n());
    // These terms lack a square, so the default run goes on to the learner, from the same cache.
    assertThat(analysis(counted, DATA.fitted()).learner()).isNotNull();
    assertThat(ROWS_READ).hasValue(2L * DATA.n());
  }

  @Test
  void categoriesEqualTheirIndicators() {
    Dataset<Row> rows = DATA.frame().selectExpr("*", "concat('g', id % 4) AS g", "id % 3 AS h");
    Analysis coded = analysis(rows, DATA.fitted().covariates("g,x1,h").categorical("h"));
    Analysis spelt =
        analysis(rows, DATA.fitted().covariates("g = 'g1', g = 'g2', g = 'g3', x1, h = 1, h = 2"));
    assertSame(coded, spelt, 1e-10);
    assertThat(coded.propensity().coefficients())
        .extracting(PropensityModel.Coefficient::term)
        .containsExactly("(intercept)", "g=g1", "g=g2", "g=g3", "x1", "h=1", "h=2");
    assertThat(coded.balance())
        .extracting(Balance::term)
        .containsExactly("g=g0", "g=g1", "g=g2", "g=g3", "x1", "h=0", "h=1", "h=2");
    assertThat(coded.balance().get(1))
        .usingRecursiveComparison()
        .ignoringFields("term")
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
        .isEqualTo(spelt.balance().get(0));
  }

  @Test
  void subgroupsShareTheirJobsAndEqualRunsOfTheirOwn() {
    Dataset<Row> rows = DATA.frame().selectExpr("*", "if(d = 1 AND id < 20, 100, id % 12) AS g");
    List<Analysis> groups = new ArrayList<>();
    assertThat(jobs(() -> groups.addAll(analyses(rows, DATA.fitted().adapt("never").by("g")))))
        .isLessThanOrEqualTo(14);
    assertThat(groups)
        .extracting(Analysis::group)
        .containsExactly("0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "100");
    assertThat(groups.get(12).error()).contains("Only one arm");
    Analysis alone = analysis(rows, DATA.fitted().adapt("never").where("g = 10"));
    assertSame(groups.get(10), alone, 1e-11);
    assertThat(groups.get(10).rows()).isEqualTo(alone.rows());
  }

  @Test
  void tooManySubgroupsAreRefused() {
    assertThatThrownBy(() -> analysis(DATA.frame(), DATA.fitted().by("id")))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("more than 1,000 values");
  }

  @Test
  void eachOutcomeGetsWhatARunOfItsOwnWould() {
    // The last two lack equally many rows, but not the same ones.
    Dataset<Row> rows =
        DATA.frame()
            .selectExpr(
                "*", "y * y AS a", "if(id % 5 = 0, null, y) AS b", "if(id % 5 = 1, null, y) AS c");
    List<Analyst.Analysed> all =
        Run.of(
                FrameTable.of(rows),
                DATA.fitted().outcome("y,a,b,c").build().settings(),
                Progress.NONE,
                null)
            .analyses();
    assertThat(all.get(1).propensity()).isSameAs(all.get(0).propensity());
    for (Analyst.Analysed one : all.subList(1, 4)) {
      Analysis alone = analysis(rows, DATA.fitted().outcome(one.analysis().outcome()));
      assertSame(one.analysis(), alone, 1e-11);
      assertThat(one.analysis().rows()).isEqualTo(alone.rows());
    }
  }

  @Test
  void clustersThatStraddlePartitionsAddUpAsInMemory() {
    Survey survey = Survey.of(DATA).weighted(i -> 1 + i % 3).clustered(i -> i % 211);
    Study.Builder study =
        DATA.fitted()
            .adapt("never")
            .estimators("all")
            .weights("1 + id % 3")
            .cluster("concat('c', id % 211)");
    Dataset<Row> rows = DATA.frame().repartition(5, col("id"));
    Analysis first = analysis(rows, study);
    assertThat(first.rows().clusters()).isEqualTo(211);
    assertSame(first, survey.first(study), 1e-10);
    assertThat(analysis(rows, study)).isEqualTo(first);
  }

  @Test
  void theTwoSolversAgreeOnWeightedArms() {
    Dataset<Row> rows = DATA.frame().withColumn("d", expr("d * (1 + id % 2)"));
    Study.Builder study = DATA.fitted().control("0").weights("1 + id % 3");
    assertSame(
        analyses(rows, study.solver("mllib")).get(1),
        analyses(rows, study.solver("newton")).get(1),
        1e-6);
  }

  @Test
  void theTwoSolversAgree() {
    Dataset<Row> rows = DATA.frame().withColumn("g", expr("concat('g', id % 3)"));
    Study.Builder study = DATA.fitted().covariates("x1,x2,g,x3");
    assertSame(analysis(rows, study.solver("mllib")), analysis(rows, study.solver("newton")), 1e-6);
    assertThatThrownBy(() -> study.solver("mllib").link("probit").build())
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("only the logit");
  }

  @Test
  void scoresMarkExactlyTheRowsThatWereTrimmed(@TempDir Path folder) {
    // Whole cells of identical rows, so the cut falls among copies.
    Dataset<Row> rows =
        DATA.frame().selectExpr("id", "int(y > 1) AS y", "d", "x3", "0.25 + x3 / 2 AS p");
    String path = folder.resolve("scores").toString();
    Study study =
        Study.builder().outcome("y").treatment("d").propensity("p").id("id").trim(7).build();
    Analysis analysis =
        Tailtrim.estimate(FrameTable.of(rows), study, Progress.NONE, path)
            .findings()
            .analyses()
            .get(0);
    Dataset<Row> scores = TestSpark.session().read().parquet(path).join(rows, "id");
    assertThat(
            scores
                .where(
                    "propensity = p AND weight = if(d = 1, 1 / p, 1 / (1 - p)) AND z = (2 * d - 1) * weight * y")
                .count())
        .isEqualTo(DATA.n());
    assertThat(scores.where("trimmed").collectAsList())
        .extracting(row -> String.valueOf(row.getInt(0)))
        .hasSize(7)
        .containsExactlyInAnyOrderElementsOf(
            analysis.tails().trimmedRows().stream().map(row -> row.ids().get("id")).toList());
  }

  /** Empties the cache before the third pass, as losing an executor would. */
  private static Analysis withLostBlocks(Dataset<Row> rows, Runnable meanwhile) {
    Progress saboteur =
        new Progress() {
          @Override
          public void stage(String name) {
            if (name.endsWith("pass 3")) {
              for (JavaRDD<?> cached :
                  JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext())
                      .getPersistentRDDs()
                      .values()) {
                RDD<?> rdd = cached.rdd();
                if (String.valueOf(rdd.name()).startsWith("tailtrim")) {
                  rdd.unpersist(true).persist(StorageLevel.MEMORY_AND_DISK());
                }
              }
              meanwhile.run();
            }
          }

          @Override
          public void advance(long done, long total) {}
        };
    return Tailtrim.estimate(FrameTable.of(rows), DATA.fitted().build(), saboteur, null)
        .findings()
        .analyses()
        .get(0);
  }

  @Test
  void lostBlocksAreReadAgainButNeverFromAnotherSample(@TempDir Path folder) {
    String path = folder.resolve("data").toString();
    DATA.frame().write().parquet(path);
    Dataset<Row> rows = TestSpark.session().read().parquet(path);
    assertThat(withLostBlocks(rows, () -> {})).isEqualTo(analysis(rows, DATA.fitted()));
    Dataset<Row> unstable =
        rows.withColumn("x2", expr("x2 + double(reflect('java.lang.System', 'nanoTime')) % 7"));
    assertThatThrownBy(() -> withLostBlocks(unstable, () -> {}))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("not deterministic");
    assertThatThrownBy(
            () ->
                withLostBlocks(
                    rows, () -> DATA.shuffled(1).frame().write().mode("overwrite").parquet(path)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("has changed");
  }
}
