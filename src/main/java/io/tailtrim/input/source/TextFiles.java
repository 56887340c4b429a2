package io.tailtrim.input.source;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** The files of a source whose cells are all text: what a task needs to read any part of them. */
interface TextFiles extends Serializable {
  List<String> header();

  Cursor open(Split split);

  /** Whether tasks may start reading in the middle of the file. */
  boolean canDivide(DataFile file) throws IOException;
}
