package io.tailtrim.sample;

import io.tailtrim.linalg.Kernels;
import java.util.List;

/** Some rows of a sample, with what is known of them, and the ways to ask for more. */
public record Rows(View view, Profile profile) {
  /** A sum of a value times a factor. */
  static final class Total implements Summary<Total> {
    private final transient Tile.Derived<double[]> values;
    private final transient Tile.Derived<double[]> factors;
    private double sum;

    Total(Tile.Derived<double[]> values, Tile.Derived<double[]> factors) {
      this.values = values;
      this.factors = factors;
    }

    @Override
    public void add(Tile tile) {
      double[] x = tile.get(values);
      sum += x == null ? 0 : Kernels.dot(x, tile.get(factors), tile.size());
    }

    @Override
    public void merge(Total other) {
      sum += other.sum;
    }
  }

  /** All the rows of a subgroup that are in these arms. */
  public static Rows of(Census census, String group, List<String> arms) {
    Profile profile = census.profile(group, arms);
    return new Rows(new View(group, View.EVERY_ROW, arms, weightUnit(profile)), profile);
  }

  private static double weightUnit(Profile profile) {
    return profile.weighted() ? 1 / profile.weights().mean() : 1;
  }

  /** Those of these rows in which an outcome was seen. */
  public Pass<Rows> having(int outcome) {
    Rows seen = new Rows(new View(view.group(), outcome, view.arms(), 1), profile);
    return Profile.of(seen, Tile::ones)
        .map(
            found ->
                new Rows(new View(view.group(), outcome, view.arms(), weightUnit(found)), found));
  }

  public long count() {
    return profile.rows();
  }

  public int arms() {
    return view.arms().size();
  }

  public <S extends Summary<S>> Pass<S> fold(Summary.Factory<S> factory) {
    return Pass.asking((round, answer) -> round.ask(view, false, factory, answer));
  }

  public <S extends Summary<S>> Pass<S> foldPilot(Summary.Factory<S> factory) {
    return Pass.asking((round, answer) -> round.ask(view, true, factory, answer));
  }

  /** The plain sum of a value, which is null on a tile where it is 0. */
  public Pass<Double> sum(Tile.Derived<double[]> values) {
    return sumOfProducts(values, Tile::ones);
  }

  /** The same with each multiplied by a factor. */
  public Pass<Double> sumOfProducts(Tile.Derived<double[]> values, Tile.Derived<double[]> factors) {
    return fold(() -> new Total(values, factors)).map(total -> total.sum);
  }

  /** Its mean with the sampling weights. */
  public Pass<Double> mean(Tile.Derived<double[]> values) {
    return sumOfProducts(values, Tile::weights).map(sum -> sum / count());
  }

  /** Adds up such a value within each cluster, and then the squares of those sums. */
  public Pass<ClusterScan.Squares> sumByCluster(Tile.Derived<double[]> values) {
    return Pass.asking((round, answer) -> round.ask(new ClusterScan.Request(view, values), answer));
  }
}
