package io.tailtrim.result;

import io.tailtrim.study.Choice;

/** A reason to doubt the number, in plain words that end with the next step. */
public record Warning(Code code, String message) {

  /** The stable names that {@code --fail-on} takes. */
  public enum Code implements Choice {
    POOR_OVERLAP,
    NO_TAIL_MODEL,
    OUTCOME_ORIGIN,
    IMBALANCE,
    SEPARATION,
    MISSING_ROWS,
    DROPPED_TERMS,
    NUMBERS_AS_CATEGORIES,
    NOT_ESTIMATED
  }
}
