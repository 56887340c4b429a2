package io.tailtrim.simulation;

import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/** Random streams that depend only on what they are for, never on which task draws them. */
final class Streams {
  private Streams() {}

  /** The stream of one replication, or one part of a large sample, of one cell. */
  static RandomGenerator of(long seed, Grid.Cell cell, long part) {
    return new MersenneTwister(
        new int[] {
          (int) (seed >>> 32),
          (int) seed,
          cell.identity().hashCode(),
          (int) (part >>> 32),
          (int) part
        });
  }

  /** Never 0 or 1. The generator's doubles are multiples of 2^-52. */
  static double openUniform(RandomGenerator random) {
    return random.nextDouble() + 0x1p-53;
  }
}
