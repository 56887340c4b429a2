package io.tailtrim.sample;

import java.io.Serializable;

/**
 * A statistic's state, bounded whatever the number of rows. Adding the rows in any order, or in
 * parts that are then merged, gives the same state up to rounding.
 */
public interface Summary<S extends Summary<S>> extends Serializable {
  void add(Tile tile);

  /** Takes in the rows of another summary with the same parameters, which is not used again. */
  void merge(S other);

  /** Makes empty summaries wherever the rows are. */
  interface Factory<S extends Summary<S>> extends Serializable {
    S create();
  }
}
