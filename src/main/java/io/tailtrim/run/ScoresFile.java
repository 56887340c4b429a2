package io.tailtrim.run;

import io.tailtrim.result.Findings;
import io.tailtrim.storage.StorageException;
import io.tailtrim.storage.UnsavedException;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSError;

/** Where a run's scores go. A failure to write them waits until the run has its answer. */
final class ScoresFile {
  private final String path;
  private Throwable failure;

  /** The path is null if no scores are wanted. */
  ScoresFile(String path) {
    this.path = path;
  }

  boolean isWanted() {
    return path != null && failure == null;
  }

  void write(Consumer<String> toPath) {
    try {
      toPath.accept(path);
    } catch (RuntimeException | FSError e) {
      if (!StorageException.mayPass(e)) {
        throw e;
      }
      failure = e;
    }
  }

  /** The findings, unless the scores could not be written; the exception then carries them. */
  Findings confirm(Findings findings) {
    if (failure != null) {
      throw new UnsavedException("the scores", failure, findings);
    }
    return findings;
  }
}
