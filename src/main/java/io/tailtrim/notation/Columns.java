package io.tailtrim.notation;

import java.util.List;
import java.util.Optional;

/** The columns of a table, as far as notation needs to know them. */
public interface Columns {
  /** The names of the columns, in the table's order. */
  List<String> names();

  /** The table's spelling of a name that a user typed. */
  Optional<String> find(String name);

  /** The table's spelling of a name. Refuses an unknown name, and suggests the nearest. */
  String require(String name, String option);

  /** Whether the column has no other role, such as the outcome's. */
  boolean isFree(String name);
}
