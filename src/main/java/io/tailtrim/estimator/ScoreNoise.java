package io.tailtrim.estimator;

import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.stage.Solved;
import io.tailtrim.stage.Stack;
import io.tailtrim.stage.Stage;
import io.tailtrim.terms.BlockProducts;
import io.tailtrim.terms.Terms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The scores S of the fitted models, side by side, as the paper's error uses them.
 *
 * @param products the sum of v S S'
 * @param factor the same, factorised
 */
record ScoreNoise(Vectors s, Pass<SymmetricMatrix> products, Pass<Cholesky> factor) {
  /**
   * A row's S is x times each of its scores in turn. The last stage's terms serve as x for all:
   * they are the propensity's and the arm indicators.
   */
  record Vectors(Terms terms, List<Stage> stages) implements Tile.Derived<double[][]> {
    @Override
    public double[][] compute(Tile tile) {
      return stages.stream()
          .flatMap(stage -> Arrays.stream(stage.scores(tile)))
          .toArray(double[][]::new);
    }

    int scores() {
      return stages.stream().mapToInt(Stage::indices).sum();
    }

    /** Adds the sum of S times a value. */
    void addProducts(Tile tile, double[] values, double[] sums) {
      double[][] scores = tile.get(this);
      for (int k = 0; k < scores.length; k++) {
        tile.get(terms).addTransposed(tile.times(scores[k], values), sums, k * terms.size());
      }
    }
  }

  static final class ScoreProducts implements Summary<ScoreProducts> {
    private final transient Vectors s;
    private final BlockProducts sums;

    ScoreProducts(Vectors s) {
      this.s = s;
      sums = new BlockProducts(s.scores(), s.terms().size());
    }

    @Override
    public void add(Tile tile) {
      double[][] scores = tile.get(s);
      sums.add(
          tile.get(s.terms()),
          (j, k) -> tile.times(tile.times(scores[j], scores[k]), tile.weights()));
    }

    @Override
    public void merge(ScoreProducts other) {
      sums.add(other.sums);
    }
  }

  /** Empty where nothing was fitted. */
  static Optional<ScoreNoise> of(Stack stack) {
    List<Stage> stages = stack.solved().stream().map(Solved::stage).toList();
    if (stages.isEmpty()) {
      return Optional.empty();
    }
    Stage last = stages.get(stages.size() - 1);
    Terms terms = last.terms();
    Vectors s = new Vectors(terms, stages);
    BitSet notInPropensity = new BitSet();
    IntStream.range(0, (s.scores() - last.indices()) * terms.size())
        .filter(
            at ->
                at % terms.size() > 0
                    && terms.term(at % terms.size()).variable().equals(Layout.Variable.ARM))
        .forEach(notInPropensity::set);
    Pass<SymmetricMatrix> products =
        stack.rows().fold(() -> new ScoreProducts(s)).map(found -> found.sums.whole());
    return Optional.of(
        new ScoreNoise(s, products, products.map(sums -> new Cholesky(sums, notInPropensity))));
  }
}
