package io.tailtrim.source.stored;

import java.io.Closeable;
import java.io.IOException;

/** Steps through a file's records. Variables are named by their place in its dictionary. */
public interface RecordCursor extends Closeable {
  boolean next() throws IOException;

  /** NaN for every kind of missing value. */
  double number(int variable);

  /** Empty for a missing value. */
  String text(int variable);
}
