package io.tailtrim.learner.fold;

import io.tailtrim.learner.repeat.Packet;
import io.tailtrim.learner.repeat.RepeatedKeys;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.MemorySample;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Runs the learner in this thread on a sample in memory, as a simulation does.
 *
 * @param sample the sample with the learned columns added
 */
public record MemoryLearner(Learning learning, MemorySample sample) {

  public static MemoryLearner run(MemorySample sample, Layout layout, Settings settings) {
    return run(sample, layout, settings, slice -> PredictionColumns.Models.BOTH);
  }

  /** The same for only the models that each slice wants. */
  public static MemoryLearner run(
      MemorySample sample,
      Layout layout,
      Settings settings,
      Function<Slice, PredictionColumns.Models> wanted) {
    TrainingPlan plan = TrainingPlan.of(layout, layout, sample.census(), settings, wanted);
    List<DrawnBlock> blocks = draw(plan, sample);
    List<Map<Integer, DrawnRows>> pieces = blocks.stream().map(DrawnBlock::trainingRows).toList();
    List<TrainingJob.Done> done = new ArrayList<>();
    Map<Integer, DrawnRows> pools = new TreeMap<>();
    for (int subgroup : plan.trained()) {
      DrawnRows pool =
          DrawnRows.merge(
              pieces.stream().map(piece -> piece.get(subgroup)).filter(Objects::nonNull).toList());
      pools.put(subgroup, pool);
      plan.jobs(subgroup).forEach(job -> done.add(new Trainer(plan, pool, job).train()));
    }
    Learning first = new Learning(plan, done);
    Learning learning =
        first.withEffects(
            pools.keySet().stream()
                .flatMap(subgroup -> first.effects().jobs(subgroup).stream())
                .map(job -> first.effects().train(job, pools.get(job.subgroup())))
                .toList());
    return new MemoryLearner(
        learning,
        new MemorySample(
            blocks.stream()
                .map(drawn -> drawn.block().plusNumbers(learning.predict(drawn)))
                .toList()));
  }

  static List<DrawnBlock> draw(TrainingPlan plan, MemorySample sample) {
    List<Packet> counted =
        sample.blocks().stream().map(block -> new RowKeys(plan, block).counted(0)).toList();
    RepeatedKeys repeats = new RepeatedKeys(List.of(RepeatedKeys.number(counted)));
    return sample.blocks().stream().map(block -> new RowKeys(plan, block).draw(repeats)).toList();
  }
}
