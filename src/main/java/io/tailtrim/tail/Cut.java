package io.tailtrim.tail;

import java.io.Serializable;

/**
 * Drops every row that ranks above the last, and {@code dropped} of the copies that stand there.
 * Copies are interchangeable, so each is treated as kept in part.
 */
public record Cut(Rank last, long dropped) implements Serializable {

  /** The share kept of a row whose key is not below the cut's. */
  double kept(double key, long tie) {
    if (key > last.key() || tie > last.tie()) {
      return 0;
    }
    return tie < last.tie() ? 1 : 1 - (double) dropped / last.copies();
  }
}
