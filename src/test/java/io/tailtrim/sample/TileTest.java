package io.tailtrim.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.terms.TermMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What the readers of one tile share. */
class TileTest {
  private static final double[] X = {1, 2, 3, 4, 5};
  private static final View VIEW = new View(null, View.EVERY_ROW, List.of("0"), 0.5);

  private static void show(List<Consumer<Tile>> inTurn) {
    TileReaders readers = new TileReaders();
    inTurn.forEach(reader -> readers.add(VIEW, reader));
    readers.read(MemorySample.block(0, new int[5], X, new double[][] {X}, X, null));
  }

  @Test
  void sharedValuesOutlastTheWorkingSpaceOfLaterReaders() {
    Tile.Derived<double[]> inner = tile -> tile.plus(tile.constant(1), 2, tile.numbers(0, 0, 1));
    Tile.Derived<double[][]> outer =
        tile -> new double[][] {tile.times(tile.get(inner), tile.weights()), tile.constant(7)};
    List<double[]> seen = new ArrayList<>();
    show(
        List.of(
            tile -> tile.get(outer),
            tile -> {
              for (int k = 0; k < 20; k++) {
                tile.constant(Double.NaN);
              }
            },
            tile ->
                seen.addAll(
                    List.of(
                        tile.get(inner), tile.weights(), tile.get(outer)[0], tile.get(outer)[1]))));
    assertThat(seen.stream().map(values -> Arrays.copyOf(values, 5)))
        .containsExactly(
            new double[] {3, 5, 7, 9, 11},
            new double[] {0.5, 1, 1.5, 2, 2.5},
            new double[] {1.5, 5, 10.5, 18, 27.5},
            new double[] {7, 7, 7, 7, 7});
  }

  @Test
  void sumsAreSharedOnlyBetweenValuesThatAreEqualInEveryRow() {
    double[] sums = new double[3];
    show(
        List.of(
            tile -> {
              TermMatrix x = new TermMatrix(tile, new double[][] {X}, new int[0][]);
              double[] v = tile.constant(1);
              x.addTransposed(v, sums, 0);
              x.addTransposed(v, sums, 1);
              v[1] = 0;
              x.addTransposed(v, sums, 2);
            }));
    assertThat(sums).containsExactly(15, 15, 13);
  }
}
