package io.tailtrim.source.text;

import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileSet;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A range of a file's bytes that one task reads. Both ends move on to the start of a row. */
public record FileRange(DataFile file, long start, long end) implements Serializable {
  private static final long MIN_BYTES = 8 << 20;

  /** What opening one more file costs, in bytes read. */
  private static final long OPEN_COST = 1 << 20;

  /** Few tasks are preferred, because every later pass over the rows starts as many again. */
  private static final int PREFERRED_TASKS = 16;

  public static FileRange whole(DataFile file) {
    return new FileRange(file, 0, file.bytes());
  }

  /** Each task's splits. They do not depend on the number of cores, so neither do the sums. */
  static List<List<FileRange>> plan(TextFiles source, FileSet fileSet, long maxBytes)
      throws IOException {
    long cost = fileSet.bytes() + (fileSet.files().size() - 1) * OPEN_COST;
    long size = Math.min(maxBytes, Math.max(MIN_BYTES, cost / PREFERRED_TASKS));
    List<List<FileRange>> tasks = new ArrayList<>();
    long load = size;
    for (DataFile file : fileSet.files()) {
      long parts =
          file.bytes() > size && source.canDivide(file) ? (file.bytes() + size - 1) / size : 1;
      long step = (file.bytes() + parts - 1) / parts;
      for (long start = 0; start < file.bytes(); start += step) {
        if (load + step > size) {
          tasks.add(new ArrayList<>());
          load = 0;
        }
        tasks
            .get(tasks.size() - 1)
            .add(new FileRange(file, start, Math.min(file.bytes(), start + step)));
        load += step + OPEN_COST;
      }
    }
    return tasks;
  }

  public boolean isWhole() {
    return start == 0 && end == file.bytes();
  }
}
