package io.tailtrim.simulation;

import io.tailtrim.estimator.Estimand;
import io.tailtrim.result.Version;
import io.tailtrim.sample.SerialForm;
import io.tailtrim.spark.Jobs;
import io.tailtrim.spark.Progress;
import io.tailtrim.study.EstimatorOptions;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** A grid of experiments, checked and ready to run. */
public final class Simulation {
  private static final int MOST_REPLICATIONS = 1_000_000;

  /** Each task holds one whole sample in memory. */
  private static final long MOST_ROWS = 5_000_000;

  private static final int TASKS_PER_CORE = 4;

  private final List<Experiment> experiments;
  private final int replications;
  private final long seed;

  private Simulation(List<Experiment> experiments, int replications, long seed) {
    this.experiments = experiments;
    this.replications = replications;
    this.seed = seed;
  }

  /** The settings hold the estimators and their tuning. */
  public static Simulation of(List<Grid.Cell> cells, Settings tuning, int replications, long seed) {
    Grid.require(
        replications >= 1 && replications <= MOST_REPLICATIONS,
        "--replications is " + replications + ", and must be from 1 to " + MOST_REPLICATIONS + ".");
    List<Experiment> experiments =
        cells.stream().map(cell -> Experiment.of(cell, tuning, seed)).toList();
    for (Experiment experiment : experiments) {
      long n = experiment.cell().n();
      Integer trim = experiment.settings().get(EstimatorOptions.TRIM);
      Grid.require(
          n <= MOST_ROWS,
          "--n is "
              + n
              + ", and simulate takes at most "
              + MOST_ROWS
              + ". Use generate and estimate for a larger sample.");
      if (experiment.settings().has(EstimatorOptions.SCALE)) {
        // Refuses a scale that the design's means do not allow, before any sample is drawn.
        experiment.truth(experiment.means(Estimand.ATE), 1);
      }
      Grid.require(
          trim == null || trim < n - 1,
          "--trim is " + trim + ", which leaves fewer than 2 of " + n + " rows.");
    }
    return new Simulation(experiments, replications, seed);
  }

  /** Spreads each cell's replications over Spark tasks. */
  public SimulationResult run(SparkSession spark, Progress progress) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    int count = replications;
    int tasks = Math.min(count, TASKS_PER_CORE * context.defaultParallelism());
    List<SimulationResult.Cell> cells = new ArrayList<>();
    for (Experiment experiment : experiments) {
      progress.stage("Cell " + (cells.size() + 1) + " of " + experiments.size());
      JavaRDD<byte[]> parts =
          context
              .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
              .mapPartitionsWithIndex(
                  (task, unused) ->
                      List.of(
                              SerialForm.write(
                                  replicate(
                                      experiment,
                                      (long) count * task / tasks,
                                      (long) count * (task + 1) / tasks)))
                          .iterator(),
                  false);
      cells.add(
          Scoring.cell(
              experiment,
              Jobs.collect(parts, progress).stream()
                  .flatMap(part -> SerialForm.<List<Experiment.Replication>>read(part).stream())
                  .toList()));
    }
    return new SimulationResult(
        SimulationResult.FORMAT,
        Version.get(),
        seed,
        replications,
        SimulationResult.Tuning.of(experiments.get(0).settings()),
        cells);
  }

  static List<Experiment.Replication> replicate(Experiment experiment, long from, long to) {
    return IntStream.range((int) from, (int) to).mapToObj(experiment::replicate).toList();
  }
}
