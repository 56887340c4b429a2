package io.tailtrim.stage;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Solved stages, each of which depends only on those before it. The Jacobian of all their equations
 * is then block-triangular, and a row's influence is found from the last stage back to the first.
 */
public record Stack(Rows rows, List<Solved> solved) {
  /** S'a: a row's equations for a stage, times a vector. */
  private record Projected(Stage stage, double[] a) implements RowTerm {
    @Override
    public double[] compute(Tile tile, Slopes slopes) {
      double[][] scores = stage.scores(tile);
      if (scores == null) {
        return null;
      }
      double[] sum = tile.get(stage.terms()).project(scores, a);
      stage.factor().ifPresent(factor -> factor.dependence().addSlopes(tile, sum, slopes));
      return sum;
    }
  }

  private record Influence(List<Statistic.Part> parts) implements Tile.Derived<double[]> {
    @Override
    public double[] compute(Tile tile) {
      double[] sum = tile.constant(0);
      for (Statistic.Part part : parts) {
        double[] values = part.term().compute(tile, Slopes.NONE);
        if (values != null) {
          Kernels.addMultiple(sum, part.multiple(), values, tile.size());
        }
      }
      return tile.times(sum, tile.weights());
    }
  }

  public Stack plus(Optional<Solved> later) {
    return new Stack(rows, Stream.concat(solved.stream(), later.stream()).toList());
  }

  /** The sum of a term over the rows, with the sampling weights. */
  public Pass<Statistic> sum(RowTerm term) {
    List<Stage> stages = solved.stream().map(Solved::stage).toList();
    return rows.fold(() -> new TermSum(stages, term))
        .map(
            sums ->
                new Statistic(sums.total, List.of(new Statistic.Part(1, term)), sums.gradients));
  }

  /** That sum over n. */
  public Pass<Statistic> mean(RowTerm term) {
    return sum(term).map(total -> total.over(count()));
  }

  /** n, which is also the sum of the sampling weights. */
  public Statistic count() {
    return new Statistic(
        (double) rows.count(),
        List.of(new Statistic.Part(1, (tile, slopes) -> tile.ones())),
        solved.stream()
            .map(one -> new double[one.stage().coefficients().length])
            .toArray(double[][]::new));
  }

  /**
   * How each row moves a statistic, directly and through every stage: its own term plus S' H^-1 G.
   */
  public Pass<Tile.Derived<double[]>> influence(Statistic statistic) {
    return through(solved.size() - 1, statistic);
  }

  private Pass<Tile.Derived<double[]>> through(int last, Statistic statistic) {
    if (last < 0) {
      return Pass.of(new Influence(statistic.parts()));
    }
    Stage stage = solved.get(last).stage();
    return solved
        .get(last)
        .inverse()
        .then(
            inverse -> {
              RowTerm noise = new Projected(stage, inverse.apply(statistic.gradients()[last]));
              Pass<Statistic> ofNoise =
                  stage
                          .factor()
                          .filter(f -> !f.dependence().equals(Factor.Dependence.NONE))
                          .isPresent()
                      ? sum(noise)
                      : Pass.of(
                          new Statistic(
                              0, List.of(new Statistic.Part(1, noise)), count().gradients()));
              return ofNoise.then(more -> through(last - 1, statistic.plus(more)));
            });
  }
}
