package io.tailtrim.sample;

/** X'X, which shows the collinear terms. */
public final class Gram implements Summary<Gram> {
  private final transient Terms terms;
  private final Symmetric sums;

  public Gram(Terms terms) {
    this.terms = terms;
    this.sums = new Symmetric(terms.size());
  }

  @Override
  public void add(Tile tile) {
    tile.get(terms).addCrossProducts(tile.constant(1), sums);
  }

  @Override
  public void merge(Gram other) {
    sums.add(other.sums);
  }

  public Cholesky factor() {
    return new Cholesky(sums, Cholesky.COLLINEAR);
  }
}
