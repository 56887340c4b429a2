package io.tailtrim.source.text;

import io.tailtrim.DataException;
import io.tailtrim.source.cell.FirstRows;
import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileSet;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The files of a source whose cells are all text: what a task needs to read any part of them. */
public interface TextFiles extends Serializable {
  int HEAD_FILES = 32;
  int HEAD_CHARACTERS = 1 << 20;

  List<String> header();

  RowCursor open(FileRange split);

  /** Whether tasks may start reading in the middle of the file. */
  boolean canDivide(DataFile file) throws IOException;

  default FirstRows head(FileSet files) {
    List<String[]> head = new ArrayList<>();
    long characters = 0;
    for (DataFile file : files.first(HEAD_FILES)) {
      try (RowCursor rows = open(FileRange.whole(file))) {
        while (rows.next()) {
          String[] cells = new String[header().size()];
          for (int i = 0; i < cells.length; i++) {
            cells[i] = rows.cellOrEmpty(i);
            characters += cells[i].length() + 1;
          }
          head.add(cells);
          characters++;
          if (characters > HEAD_CHARACTERS) {
            return new FirstRows(head, false);
          }
        }
      }
    }
    boolean complete = files.files().size() <= HEAD_FILES;
    if (head.isEmpty() && complete) {
      throw new DataException(
          files.shown() + (header().isEmpty() ? " has no rows." : " has a header but no rows."));
    }
    return new FirstRows(head, complete);
  }
}
