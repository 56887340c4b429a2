package io.tailtrim.ml;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.source.FrameTable;
import io.tailtrim.spark.Progress;
import io.tailtrim.testing.Data;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
  private static final Data DATA = Data.random(81, 400, 1);
  private static final Study STUDY =
      DATA.fitted().covariates("x1,x2^2,g,abs(x2)").link("probit").id("id").build();

  private static Dataset<Row> rows() {
    return DATA.frame().withColumn("g", expr("concat('g', id % 3)"));
  }

  private static TailtrimModel fit() {
    return new TailtrimEstimator().setStudy(STUDY).fit(rows());
  }

  @Test
  void transformGivesTheScoresThatTheEstimateUsed(@TempDir Path folder) {
    String path = folder.resolve("scores").toString();
    Tailtrim.estimate(FrameTable.of(rows()), STUDY, Progress.NONE, path);
    Dataset<Row> both =
        fit()
            .setOutputPrefix("ml_")
            .transform(rows())
            .join(TestSpark.session().read().parquet(path), "id");
    assertThat(
            both.where(
                    "abs(ml_propensity - propensity) + abs(ml_weight - weight) + abs(ml_z - z) < 1e-10")
                .count())
        .isEqualTo(DATA.n());
  }

  @Test
  void aPipelineSurvivesSavingBeforeAndAfterFitting(@TempDir Path folder) throws IOException {
    TestSpark.session(); // Saving looks for a session that is already running.
    new Pipeline()
        .setStages(new PipelineStage[] {new TailtrimEstimator().setStudy(STUDY)})
        .save(folder.resolve("plan").toString());
    PipelineModel fitted = Pipeline.load(folder.resolve("plan").toString()).fit(rows());
    fitted.save(folder.resolve("model").toString());
    PipelineModel loaded =
        PipelineModel.load(folder.resolve("model").toString()).copy(ParamMap.empty());
    TailtrimModel direct = fit();
    TestSpark.assertClose(direct.transform(rows()), loaded.transform(rows()), 0);
    assertThat(((TailtrimModel) loaded.stages()[0]).result().findings().analyses())
        .isEqualTo(direct.result().findings().analyses());
  }

  @Test
  void newRowsAreScoredAsFarAsTheyCanBe() {
    TailtrimModel model = fit();
    Row full = model.transform(rows()).first();
    Row bare = model.transform(rows().drop("y", "d")).select("propensity", "weight", "z").first();
    assertThat(bare).isEqualTo(RowFactory.create(full.getAs("propensity"), null, null));
    assertThat(
            model
                .transform(rows().withColumn("x1", expr("if(id = 3, null, x1)")))
                .where("propensity IS NULL")
                .count())
        .isEqualTo(1);
    assertThatThrownBy(() -> model.transform(rows().withColumn("g", lit("new"))).collectAsList())
        .hasStackTraceContaining("\"g\" has the value \"new\", which was not seen in fitting");
    assertThatThrownBy(() -> model.transform(rows().withColumn("weight", lit(70))))
        .hasMessageContaining("setOutputPrefix");
  }

  @Test
  void suppliedScoresPassThrough() {
    Dataset<Row> scored =
        new TailtrimEstimator().setStudy(DATA.supplied().build()).fit(rows()).transform(rows());
    assertThat(
            scored
                .where("propensity = p AND abs(z - y * (d / p - (1 - d) / (1 - p))) < 1e-12")
                .count())
        .isEqualTo(DATA.n());
  }

  @Test
  void subgroupsAreRefused() {
    assertThatThrownBy(
            () -> new TailtrimEstimator().setStudy(DATA.fitted().by("g").build()).fit(rows()))
        .hasMessageContaining("no subgroups");
  }
}
