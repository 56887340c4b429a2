package io.tailtrim.stage;

import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Tile;
import java.util.List;

/**
 * Several statistics of the same rows, for a covariance or a joint test.
 *
 * @param influences for each value, how each row moves it, directly and through every stage
 */
public record StatisticVector(double[] values, Pass<List<Tile.Derived<double[]>>> influences) {

  /** Of statistics whose sums came from this stack. */
  public static StatisticVector of(Stack stack, List<Statistic> statistics) {
    return new StatisticVector(
        statistics.stream().mapToDouble(Statistic::value).toArray(),
        Pass.later(() -> Pass.all(statistics.stream().map(stack::influence).toList())));
  }
}
