package io.tailtrim.screen;

import io.tailtrim.linalg.Hashing;
import io.tailtrim.sample.Summary;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Terms;
import java.util.BitSet;

/**
 * Picks a share of the rows by a hash of their covariates, so that neither their order nor their
 * treatment or outcome decides. A picked row's mark is a positive number that equal rows share, and
 * the others' is 0.
 */
record RowPick(Terms terms, double share) implements Tile.Derived<double[]> {
  private static final int MARKS = 1 << 14;

  /** About how many different rows were picked, up to some thousands. Equal rows go together. */
  static final class Variety implements Summary<Variety> {
    private final transient RowPick pick;
    private final BitSet marks = new BitSet();

    Variety(RowPick pick) {
      this.pick = pick;
    }

    @Override
    public void add(Tile tile) {
      double[] picked = tile.get(pick);
      for (int i = 0; i < tile.size(); i++) {
        marks.set((int) picked[i]);
      }
    }

    @Override
    public void merge(Variety other) {
      marks.or(other.marks);
    }

    int count() {
      return marks.get(1, MARKS + 1).cardinality();
    }
  }

  @Override
  public double[] compute(Tile tile) {
    if (share >= 1) {
      return tile.ones();
    }
    long[] hashes = terms.hashes(tile);
    double[] marks = tile.scratch();
    for (int i = 0; i < tile.size(); i++) {
      long hash = Hashing.mix(hashes[i]) >>> 1;
      marks[i] = (double) hash < share * 0x1p63 ? (int) (1 + hash % MARKS) : 0;
    }
    return marks;
  }
}
