package io.tailtrim.accuracy;

import static org.apache.spark.sql.functions.col;

import io.tailtrim.Effect;
import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Scores tailtrim on public collections of data sets whose effects are known. */
record KnownEffects(SparkSession spark, Path folder) {
  private static final int ACIC_COVARIATES = 58;

  /** An estimate less the truth, and its 95% interval, in the set's unit. */
  record Score(int set, String estimand, double error, boolean covers, double length) {
    static Score of(int set, Effect effect, double truth, double unit) {
      double low = effect.ciLow().orElseThrow();
      double high = effect.ciHigh().orElseThrow();
      return new Score(
          set,
          effect.estimand(),
          (effect.estimate().orElseThrow() - truth) / unit,
          low <= truth && truth <= high,
          (high - low) / unit);
    }
  }

  /**
   * ACIC 2016, whose truths are those of each set's own rows. The effect on the treated is scored
   * only where the competition's entries have public results.
   */
  List<Score> acic2016(IntPredicate wanted) {
    Dataset<Row> rows = csv("acic2016.csv").cache();
    List<Score> scores = new ArrayList<>();
    for (Row truth : csv("acic2016_truth.csv").collectAsList()) {
      int set = truth.getAs("set");
      if (wanted.test(set)) {
        Study study =
            Study.builder()
                .outcome("y" + set)
                .treatment("z" + set)
                .covariates(
                    IntStream.rangeClosed(1, ACIC_COVARIATES)
                        .mapToObj(j -> "x_" + j)
                        .toArray(String[]::new))
                .estimators("adaptive", "adaptive-att")
                .target("rows")
                .build();
        List<Effect> effects = Tailtrim.estimate(rows, study).effects();
        scores.add(Score.of(set, effects.get(0), truth.getAs("sate"), truth.getAs("sd_y")));
        if (truth.<Integer>getAs("comparable") == 1) {
          scores.add(Score.of(set, effects.get(1), truth.getAs("satt"), truth.getAs("sd_y")));
        }
      }
    }
    rows.unpersist();
    return scores;
  }

  /** A collection whose sets are stacked in one file, by the default run with {@code --by set}. */
  List<Score> stacked(String name, IntPredicate wanted) {
    Map<Integer, Row> truths =
        csv("truth.csv").where(col("collection").equalTo(name)).collectAsList().stream()
            .filter(row -> wanted.test(row.getAs("set")))
            .collect(Collectors.toMap(row -> row.getAs("set"), row -> row));
    Dataset<Row> rows =
        spark
            .read()
            .parquet(path(name + ".parquet"))
            .where(col("set").isInCollection(truths.keySet()));
    // RealCause's arms overlap so little that only the effect on the treated can be estimated.
    String estimand = name.equals("realcause") ? "att" : "ate";
    Study study =
        Study.builder()
            .outcome("y")
            .treatment("z")
            .by("set")
            .estimand(estimand)
            .covariates(
                Stream.of(rows.columns())
                    .filter(column -> !List.of("set", "y", "z").contains(column))
                    .toArray(String[]::new))
            .build();
    return Tailtrim.estimate(rows, study).effects().stream()
        .filter(Effect::isRecommended)
        .map(
            effect -> {
              int set = Integer.parseInt(effect.group().orElseThrow());
              // Published figures for IHDP are in the outcome's own unit.
              return Score.of(
                  set,
                  effect,
                  truths.get(set).getAs(estimand),
                  name.equals("ihdp") ? 1 : truths.get(set).<Double>getAs("sd_y"));
            })
        .toList();
  }

  private Dataset<Row> csv(String file) {
    return spark.read().option("header", true).option("inferSchema", true).csv(path(file));
  }

  private String path(String file) {
    return folder.resolve(file).toAbsolutePath().toString();
  }
}
