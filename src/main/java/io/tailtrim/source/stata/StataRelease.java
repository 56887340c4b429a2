package io.tailtrim.source.stata;

import java.io.Serializable;

/** The sizes, in bytes, in which the formats differ. Stata's "help dta" describes each. */
record StataRelease(int number) implements Serializable {

  boolean isKnown() {
    return number >= 113 && number <= 119 && number != 116;
  }

  /** Whether sections stand between tags such as {@code <data>}. */
  boolean isTagged() {
    return number >= 117;
  }

  /** The width of the count of variables, and of a variable's number. */
  int variableNumber() {
    return number == 119 ? 4 : 2;
  }

  /** The width of the count of records, and of a record's number. */
  int recordNumber() {
    return number >= 118 ? 8 : 4;
  }

  int name() {
    return number >= 118 ? 129 : 33;
  }

  int displayFormat() {
    return number >= 118 ? 57 : number == 113 ? 12 : 49;
  }

  int variableLabel() {
    return number >= 118 ? 321 : 81;
  }

  /** The width of the variable's number among the eight bytes that refer to a long string. */
  int referenceVariable() {
    return number == 117 ? 4 : number == 118 ? 2 : 3;
  }
}
