package io.tailtrim.study;

import java.util.List;

/**
 * How the columns of a role are read, and what they must not be. A role is an option that names
 * values to read from each row, and {@link ColumnOptions} declares it with its traits.
 *
 * <p>A role has at most one of the first three traits. One with none, such as the sampling weights,
 * is read in the source's own type and gets no column of the layout.
 */
public enum RoleTrait {
  /** Terms in model notation. The layout lists the columns that they expand to. */
  MODEL,

  /** Numbers, each of which gets a column of the layout. A row that lacks one is left out. */
  NUMBER,

  /** Labels, so that a text file's 007 and 7 stay apart. The role gets no column of the layout. */
  LABEL,

  /**
   * A model whose terms are covariates. They cannot be made from a {@link #RESPONSE}, and {@code
   * --missing} says what becomes of a row that lacks one.
   */
  COVARIATE,

  /**
   * What the models explain. No covariate may read it, and the shorthand "." leaves out every
   * column that it is made from.
   */
  RESPONSE,

  /**
   * The shorthand "." leaves this column out. It keeps the columns that an expression reads: with
   * {@code --by "age > 50"}, age is still a covariate.
   */
  NOT_SWEPT,

  /** It cannot also be the treatment. */
  NOT_TREATMENT,

  /** It cannot also be an outcome. */
  NOT_OUTCOME;

  /** The roles that have this trait, in the order of their declarations. */
  public List<Option<?>> roles() {
    return ColumnOptions.roles().stream()
        .filter(role -> ColumnOptions.traits(role).contains(this))
        .toList();
  }
}
