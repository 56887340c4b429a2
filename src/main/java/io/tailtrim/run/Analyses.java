package io.tailtrim.run;

import io.tailtrim.analysis.Analyst;
import io.tailtrim.analysis.SliceAccount;
import io.tailtrim.input.check.CheckedInput;
import io.tailtrim.input.load.CovariateGaps;
import io.tailtrim.learner.fold.Learning;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Analysis;
import io.tailtrim.sample.Layout;
import io.tailtrim.spark.Progress;
import io.tailtrim.spark.SparkSample;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.ModelOptions;
import io.tailtrim.study.Settings;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Analyses the rows that were read, after the learner's turn if there is one. */
record Analyses(SparkSession spark, CheckedInput intake, CovariateGaps gaps, Progress progress) {

  /**
   * What was found, and on which blocks.
   *
   * @param learning null with the linear learner
   */
  record Found(
      SparkSample sample, Layout layout, Learning learning, List<Analyst.Analysed> analysed) {}

  Found of(SparkSample sample, Layout layout, Settings settings) {
    if (settings.get(LearnerOptions.LEARNER) == Settings.Learner.LINEAR
        || sample.census().rows() == 0) {
      return new Found(sample, layout, null, analyse(sample, layout, settings, intake.accounts()));
    }
    SparkLearner.Learned learned =
        new SparkLearner(spark, gaps, progress).run(sample, layout, intake.layout(), settings);
    Learning learning = learned.learning();
    Layout wider = learning.layout(layout);
    List<SliceAccount> accounts =
        intake.accounts().stream().map(account -> withRefusal(account, learning)).toList();
    return new Found(
        learned.sample(),
        wider,
        learning,
        analyse(learned.sample(), wider, settings, accounts).stream()
            .map(one -> withFit(one, learning))
            .toList());
  }

  private List<Analyst.Analysed> analyse(
      SparkSample sample, Layout layout, Settings settings, List<SliceAccount> accounts) {
    Solver solver =
        settings.get(ModelOptions.SOLVER) == Settings.Solver.MLLIB
            ? new MllibSolver(spark, sample)
            : Solver.NEWTON;
    return new Analyst(sample, sample.census(), layout, settings, solver).analyse(accounts);
  }

  private static SliceAccount withRefusal(SliceAccount account, Learning learning) {
    return account.refusal() != null
        ? account
        : new SliceAccount(
            account.slice(),
            account.rows(),
            account.arms(),
            account.warnings(),
            account.notes(),
            learning.refusal(account.slice()));
  }

  private static Analyst.Analysed withFit(Analyst.Analysed one, Learning learning) {
    Analysis analysis = one.analysis();
    return analysis.error() != null
        ? one
        : new Analyst.Analysed(
            analysis.with(analysis.estimates(), learning.fit(analysis.group())),
            one.propensity(),
            one.profile(),
            one.scores());
  }
}
