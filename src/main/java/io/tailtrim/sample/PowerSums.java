package io.tailtrim.sample;

import java.io.Serializable;

/** The sums of the squares, cubes and fourth powers of some values. */
public record PowerSums(double squares, double cubes, double fourths) implements Serializable {
  static final PowerSums NONE = new PowerSums(0, 0, 0);

  /** Gathers those of a value of each row. */
  static final class OfRows implements Summary<OfRows> {
    private final transient Tile.Derived<double[]> values;
    private PowerSums sums = NONE;

    OfRows(Tile.Derived<double[]> values) {
      this.values = values;
    }

    @Override
    public void add(Tile tile) {
      sums = sums.plus(of(tile.get(values), tile.size()));
    }

    @Override
    public void merge(OfRows other) {
      sums = sums.plus(other.sums);
    }
  }

  public static Pass<PowerSums> of(Rows rows, Tile.Derived<double[]> values) {
    return rows.fold(() -> new OfRows(values)).map(found -> found.sums);
  }

  static PowerSums of(double[] values, int count) {
    double squares = 0;
    double cubes = 0;
    double fourths = 0;
    for (int i = 0; i < count; i++) {
      double square = values[i] * values[i];
      squares += square;
      cubes += square * values[i];
      fourths += square * square;
    }
    return new PowerSums(squares, cubes, fourths);
  }

  PowerSums plus(PowerSums other) {
    return new PowerSums(squares + other.squares, cubes + other.cubes, fourths + other.fourths);
  }
}
