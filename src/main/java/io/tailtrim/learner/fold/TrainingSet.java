package io.tailtrim.learner.fold;

import io.tailtrim.linalg.Hashing;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of the gathered rows one model uses, and for what. Each list is in a random order, and a
 * cluster is never divided between two of them.
 *
 * @param fitting the rows that choose the products and grow the trees
 * @param stopping the rows that say when to stop, and help to fit the baseline's coefficients
 * @param watching further rows that only say when to stop, so that a quarter's model is stopped by
 *     the same rows as the full one
 */
record TrainingSet(int[] fitting, int[] stopping, int[] watching) {
  private static final double STOPPING_SHARE = 0.1;
  private static final double QUARTER = 0.25;
  private static final int ROWS_FOR_RANKS = 50_000;

  /** Sets a tenth of these rows' units aside for stopping. */
  static TrainingSet of(DrawnRows pool, int[] rows, long salt) {
    IntPredicate stops = amongLowest(pool, rows, Hashing.combine(salt, 1), STOPPING_SHARE);
    return new TrainingSet(those(rows, stops.negate()), those(rows, stops), new int[0]);
  }

  /**
   * A quarter of the units to learn from, and the same rows to say when to stop. An arm that this
   * quarter misses adds a quarter of its own units, or the model could not tell it from the others.
   */
  TrainingSet quarter(DrawnRows pool, long salt) {
    long quarterSalt = Hashing.combine(salt, 2);
    int[] fits = those(fitting, quarterOf(pool, fitting, quarterSalt, new BitSet()));
    IntPredicate stops = quarterOf(pool, stopping, quarterSalt, arms(pool, IntStream.of(fits)));
    return new TrainingSet(fits, those(stopping, stops), those(stopping, stops.negate()));
  }

  /** Chooses a quarter of these rows' units, reaching every arm that is not covered already. */
  private static IntPredicate quarterOf(DrawnRows pool, int[] rows, long salt, BitSet covered) {
    IntPredicate chosen = amongLowest(pool, rows, salt, QUARTER);
    BitSet missed = arms(pool, IntStream.of(rows));
    missed.andNot(covered);
    missed.andNot(arms(pool, IntStream.of(rows).filter(chosen)));
    Set<Long> added = new HashSet<>();
    for (int arm : missed.stream().toArray()) {
      int[] ofArm = those(rows, row -> pool.arms[row] == arm);
      IntStream.of(ofArm)
          .filter(amongLowest(pool, ofArm, salt, QUARTER))
          .forEach(row -> added.add(pool.units[row]));
    }
    return added.isEmpty() ? chosen : chosen.or(row -> added.contains(pool.units[row]));
  }

  /**
   * How many of the first rows of {@link #all} fit the baseline's coefficients: at most the limit,
   * unless that would leave out a rare arm.
   */
  int baselineRows(DrawnRows pool, int limit) {
    int usable = fitting.length + stopping.length;
    int[] rows = all();
    boolean enough =
        limit < usable
            && arms(pool, Arrays.stream(rows, 0, limit))
                .equals(arms(pool, Arrays.stream(rows, 0, usable)));
    return enough ? limit : usable;
  }

  private static BitSet arms(DrawnRows pool, IntStream rows) {
    return rows.map(row -> pool.arms[row]).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  int[] all() {
    return Stream.of(fitting, stopping, watching).flatMapToInt(IntStream::of).toArray();
  }

  private static int[] those(int[] rows, IntPredicate test) {
    return Arrays.stream(rows).filter(test).toArray();
  }

  /**
   * Chooses a random share of these rows' units. It goes by rank and not by a cut-off, so that even
   * among a few clusters at least one is chosen.
   */
  private static IntPredicate amongLowest(DrawnRows pool, int[] rows, long salt, double share) {
    long[] sorted =
        Arrays.stream(rows)
            .limit(ROWS_FOR_RANKS)
            .mapToLong(i -> Hashing.mix(pool.units[i] ^ salt))
            .sorted()
            .toArray();
    int distinct = 0;
    for (long ticket : sorted) {
      if (distinct == 0 || ticket != sorted[distinct - 1]) {
        sorted[distinct++] = ticket;
      }
    }
    long last = sorted[Math.max(1, (int) Math.round(share * distinct)) - 1];
    return i -> Hashing.mix(pool.units[i] ^ salt) <= last;
  }
}
