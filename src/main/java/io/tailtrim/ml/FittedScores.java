package io.tailtrim.ml;

import io.tailtrim.UsageException;
import io.tailtrim.analysis.Analyst;
import io.tailtrim.estimator.BalancingWeights;
import io.tailtrim.input.Fields;
import io.tailtrim.input.sql.SqlDialect;
import io.tailtrim.outcome.Glm;
import io.tailtrim.result.Json;
import io.tailtrim.run.Run;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.View;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.MissingOptions;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a saved model holds of its fit, and its JSON form. No name here is one of {@link
 * FormatOne}'s, so a release that knows only that reads as far as the format and then refuses.
 *
 * @param seen null unless the rows that have an outcome are weighted for those that lack it
 * @param sampling null without sampling weights
 * @param balancing null unless an entropy estimator comes first
 */
record FittedScores(
    int format,
    Reading reading,
    RowSteps inputs,
    ArmProbabilities propensity,
    Coded arms,
    Coded response,
    SeenChance seen,
    Sampling sampling,
    SavedWeights balancing)
    implements Serializable {

  static final int FORMAT = 2;

  /** A model that a reader of format 2 would score wrongly has this format, and so is refused. */
  static final int EXTENDED_FORMAT = 3;

  /** With a null time zone, expressions follow the session's. */
  record Reading(List<String> missingValues, List<String> notMissing, String timeZone)
      implements Serializable {}

  /** A term whose values stand for 0, 1 and so on. An outcome in numbers has none. */
  record Coded(String term, List<String> values) implements Serializable {}

  /** The unit brings the weights to mean 1 over the rows that were fitted. */
  record Sampling(String term, double unit) implements Serializable {}

  record Version(int format) {}

  static FittedScores of(Run run) {
    Settings settings = run.design().settings();
    Fields fields = run.design().fields();
    Layout layout = run.layout();
    Analyst.Analysed fit =
        run.analyses().stream().filter(one -> one.propensity() != null).findFirst().orElseThrow();
    View view = fit.scores().view();
    Glm observation = fit.scores().z().omega().observation().model();
    BalancingWeights balancing = fit.scores().balancing();
    Layout read = run.intake().layout();
    List<Layout.Variable> variables =
        Stream.concat(
                read.scoreColumn() == Layout.NONE
                    ? read.covariates().stream()
                    : Stream.of(new Layout.Variable(false, read.scoreColumn())),
                observation == null && balancing == null
                    ? Stream.empty()
                    : read.confounders().stream())
            .toList();
    Arms arms = layout.arms().only(view.arms()::contains);
    String event = settings.get(ColumnOptions.EVENT);
    LearnedOdds odds =
        settings.get(LearnerOptions.LEARNER) == Settings.Learner.BOOSTED
            ? LearnedOdds.of(run)
            : null;
    return new FittedScores(
        balancing == null
                && variables.stream().noneMatch(layout::isFeature)
                && (odds == null || !odds.predictor().hasNetwork())
            ? FORMAT
            : EXTENDED_FORMAT,
        new Reading(
            settings.get(MissingOptions.MISSING_VALUES),
            settings.get(MissingOptions.NOT_MISSING),
            SqlDialect.FIXED.timeZone()),
        RowSteps.of(run, variables, fit.profile(), odds),
        ArmProbabilities.of(layout, fit.propensity(), settings.get(ModelOptions.LINK)),
        new Coded(fields.treatment().definition(), arms.labels()),
        new Coded(
            fields.outcomes().get(0).definition(),
            event == null ? List.of() : Stream.of(run.intake().nonEvent(), event).toList()),
        observation == null ? null : SeenChance.of(layout, observation, arms.keys()),
        fields.weights() == null
            ? null
            : new Sampling(fields.weights().definition(), view.weightUnit()),
        balancing == null ? null : SavedWeights.of(layout, balancing));
  }

  /** The same, read from other covariates. */
  FittedScores withInputs(RowSteps other) {
    return new FittedScores(
        format, reading, other, propensity, arms, response, seen, sampling, null);
  }

  static FittedScores fromJson(String json) {
    String what = "the saved model";
    int format = Json.read(json, Version.class, what).format();
    return switch (format) {
      case FormatOne.FORMAT -> Json.read(json, FormatOne.class, what).current();
      case FORMAT, EXTENDED_FORMAT -> Json.read(json, FittedScores.class, what);
      default ->
          throw new UsageException(
              "The saved model has format "
                  + format
                  + ", from a later tailtrim. Upgrade to use it.");
    };
  }
}
