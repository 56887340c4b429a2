package io.tailtrim.output;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The right to move files in a result's folder. A run creates an empty file, and goes on only if it
 * then sees no other run's file. That needs no atomic create, which object stores lack. The holder
 * renews its file, so an old file is that of a killed run.
 */
final class FolderLock implements AutoCloseable {
  static final String PREFIX = "_tailtrim-lock-";
  static final Duration ABANDONED = Duration.ofSeconds(60);
  private static final Duration RENEWAL = Duration.ofSeconds(5);
  private static final Duration PATIENCE = ABANDONED.plusSeconds(15);

  private final FileSystem fs;
  private final Path folder;
  private final LockHolder holder = LockHolder.start();
  private final Path file;
  private Timer renewals;

  FolderLock(FileSystem fs, Path folder) {
    this.fs = fs;
    this.folder = folder;
    file = new Path(folder, PREFIX + holder);
  }

  /** Takes the lock unless a run that may be alive has it. */
  synchronized boolean tryAcquire() throws IOException {
    fs.create(file, true).close();
    // Ages are taken on the file system's clock, which all the runs share.
    long now = fs.getFileStatus(file).getModificationTime();
    for (FileStatus other : fs.listStatus(folder, this::isAnothers)) {
      boolean abandoned =
          now - other.getModificationTime() > ABANDONED.toMillis()
              || LockHolder.hasEnded(other.getPath().getName().substring(PREFIX.length()));
      if (!abandoned) {
        fs.delete(file, false);
        return false;
      }
      fs.delete(other.getPath(), false);
    }
    renewals = new Timer("tailtrim output lock", true);
    renewals.schedule(new Renewal(), RENEWAL.toMillis(), RENEWAL.toMillis());
    return true;
  }

  /** Waits for long enough to outlast the lock of a killed run. */
  void acquire() throws IOException {
    long start = System.nanoTime();
    while (!tryAcquire()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IOException("another run is writing its result there");
      }
      try {
        // Two runs that saw each other must not try again in step.
        Thread.sleep(ThreadLocalRandom.current().nextInt(50, 500));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for another run");
      }
    }
  }

  /** A run that stalled for so long that it was taken for dead must touch nothing more. */
  synchronized void requireHeld() throws IOException {
    if (!fs.exists(file)) {
      throw new IOException("another run has taken over the folder");
    }
  }

  private boolean isAnothers(Path path) {
    return path.getName().startsWith(PREFIX) && !path.getName().equals(file.getName());
  }

  private synchronized void renew() throws IOException {
    if (renewals != null && fs.exists(file)) {
      fs.create(file, true).close();
    }
  }

  @Override
  public synchronized void close() {
    if (renewals != null) {
      renewals.cancel();
      renewals = null;
    }
    holder.end();
    try {
      fs.delete(file, false);
    } catch (IOException ignored) {
      // The next run finds it abandoned.
    }
  }

  private final class Renewal extends TimerTask {
    @Override
    public void run() {
      try {
        renew();
      } catch (IOException ignored) {
        // There are many more attempts before the lock counts as abandoned.
      }
    }
  }
}
