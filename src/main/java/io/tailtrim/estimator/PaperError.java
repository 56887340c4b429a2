package io.tailtrim.estimator;

import io.tailtrim.linalg.Kernels;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.tail.TailSlice;
import io.tailtrim.tail.Trim;

/**
 * The paper's V / sqrt(n). With I = 1 for a kept row, (n - k) V^2 is the sum of (u + v g'S)^2,
 * where
 *
 * <pre>
 * u = C I + (n - k)/n b - theta (v - 1)        g = -(sum of v S S')^-1 (sum of S Z I)
 * </pre>
 *
 * For independent rows of equal weight, expanding the square lets one pass find both g and the sum.
 */
final class PaperError implements Summary<PaperError> {
  /**
   * When the expansion cancels to less than this share, a second pass sums the squares directly.
   */
  private static final double CANCELLED = 1e-5;

  /** A row's u. */
  private record Own(WeightedOutcome z, Trim kept, double mean, double constant, double trimmedMean)
      implements Tile.Derived<double[]> {
    @Override
    public double[] compute(Tile tile) {
      double[] zs = tile.get(z);
      double[] shares = tile.get(kept);
      double[] v = tile.weights();
      double[] u = tile.scratch();
      for (int i = 0, n = tile.size(); i < n; i++) {
        u[i] = shares[i] * (zs[i] - mean) + constant - trimmedMean * (v[i] - 1);
      }
      return u;
    }
  }

  private final transient ScoreNoise.Vectors s;
  private final transient Own own;
  private final double[] withKept;
  private final double[] withOwn;
  private double squares;

  private PaperError(ScoreNoise.Vectors s, Own own) {
    this.s = s;
    this.own = own;
    withKept = new double[s.scores() * s.terms().size()];
    withOwn = new double[withKept.length];
  }

  /** Given the mean of all Z, and the correction b. */
  static Pass<Double> of(
      Weighting weighting,
      WeightedOutcome z,
      TailSlice.Trimmed trimmed,
      double mean,
      double correction) {
    double n = (double) weighting.rows().count();
    double kept = n - trimmed.k();
    Own own = new Own(z, trimmed.trim(), mean, kept / n * correction, trimmed.mean());
    return weighting
        .scoreNoise()
        .map(noise -> squares(weighting, noise, own))
        .orElseGet(() -> weighting.variance().of(own))
        .and(
            amongCopies(weighting, z, trimmed.trim(), mean),
            (sum, lack) -> Math.sqrt((sum + lack) / kept / n));
  }

  private static Pass<Double> squares(Weighting weighting, ScoreNoise noise, Own own) {
    ScoreNoise.Vectors s = noise.s();
    return weighting
        .rows()
        .fold(() -> new PaperError(s, own))
        .andThen(
            noise.factor(),
            (sums, factor) -> {
              double[] minusG = factor.solve(sums.withKept);
              double expanded =
                  sums.squares
                      - 2 * Kernels.dot(minusG, sums.withOwn, minusG.length)
                      + noise.products().value().quadraticForm(minusG);
              boolean plain =
                  !weighting.variance().isClustered() && !weighting.rows().profile().weighted();
              return plain && expanded >= CANCELLED * sums.squares
                  ? Pass.of(expanded)
                  : weighting
                      .variance()
                      .of(
                          tile ->
                              tile.plus(
                                  tile.get(own),
                                  -1,
                                  tile.times(
                                      tile.weights(),
                                      tile.get(s.terms()).project(tile.get(s), minusG))));
            });
  }

  /**
   * What a sum of squares lacks where the copies of a row at a cut each count as kept in part,
   * though some are kept and some not. Copies share their cluster, so a cluster's sum lacks
   * nothing.
   */
  static Pass<Double> amongCopies(
      Weighting weighting, WeightedOutcome z, Tile.Derived<double[]> kept, double center) {
    boolean split = kept instanceof Trim trim && trim.splitsCopies();
    return !split || weighting.variance().isClustered()
        ? Pass.of(0.0)
        : weighting
            .rows()
            .sum(
                tile -> {
                  double[] shares = tile.get(kept);
                  double[] zs = tile.get(z);
                  double[] lack = tile.scratch();
                  for (int i = 0, n = tile.size(); i < n; i++) {
                    lack[i] = shares[i] * (zs[i] - center) * ((1 - shares[i]) * (zs[i] - center));
                  }
                  return lack;
                });
  }

  @Override
  public void add(Tile tile) {
    double[] u = tile.get(own);
    s.addProducts(tile, tile.times(tile.get(own.z()), tile.get(own.kept())), withKept);
    s.addProducts(tile, u, withOwn);
    squares += Kernels.dot(u, u, tile.size());
  }

  @Override
  public void merge(PaperError other) {
    Kernels.addMultiple(withKept, 1, other.withKept, withKept.length);
    Kernels.addMultiple(withOwn, 1, other.withOwn, withOwn.length);
    squares += other.squares;
  }
}
