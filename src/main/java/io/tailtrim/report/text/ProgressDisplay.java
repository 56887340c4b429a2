package io.tailtrim.report.text;

import io.tailtrim.report.TerminalText;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The stage and progress of a long run: a bar on a terminal, occasional plain lines otherwise. A
 * short run shows nothing. Any thread may call it.
 */
public final class ProgressDisplay implements AutoCloseable {
  private static final long QUIET = Duration.ofSeconds(8).toNanos();
  private static final long BETWEEN_FRAMES = Duration.ofMillis(200).toNanos();
  private static final long BEFORE_NEW_STAGE = Duration.ofSeconds(2).toNanos();
  private static final long BETWEEN_LINES = Duration.ofSeconds(15).toNanos();
  private static final int BAR = 20;
  // Keeps the line within 80 columns: a carriage return cannot undo a line that has wrapped.
  private static final int STAGE_COLUMNS = 40;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier clock;
  private final long started;
  private ScheduledExecutorService ticker;
  private String stage = "Starting";
  private long done;
  private long total;
  private String shownStage;
  private long shownAt;
  private int shownWidth;
  private boolean closed;

  public ProgressDisplay(PrintWriter err, boolean terminal) {
    this(err, terminal, System::nanoTime);
    // One Spark task can run for minutes with no news, and the clock should move meanwhile.
    ticker =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "tailtrim-progress");
              thread.setDaemon(true);
              return thread;
            });
    var unused = ticker.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** With a clock in nanoseconds, and no thread of its own. */
  ProgressDisplay(PrintWriter err, boolean terminal, LongSupplier clock) {
    this.err = err;
    this.terminal = terminal;
    this.clock = clock;
    started = clock.getAsLong();
  }

  /** Begins a stage, whose size is unknown until {@link #advance}. */
  public synchronized void stage(String name) {
    stage = name;
    done = 0;
    total = 0;
    refresh();
  }

  /** Says that {@code done} of the current stage's {@code total} steps are finished. */
  public synchronized void advance(long done, long total) {
    this.done = Math.max(0, Math.min(done, total));
    this.total = total;
    refresh();
  }

  /** Prints a line at once, however short the run. The bar returns below it. */
  public synchronized void note(String message) {
    wipe();
    err.println(TerminalText.safe(message));
    err.flush();
  }

  /** Wipes the bar, so that what follows starts on a clean line. */
  @Override
  public synchronized void close() {
    closed = true;
    if (ticker != null) {
      ticker.shutdownNow();
    }
    wipe();
  }

  private void wipe() {
    if (shownWidth > 0) {
      err.print("\r" + " ".repeat(shownWidth) + "\r");
      err.flush();
      shownWidth = 0;
    }
  }

  synchronized void refresh() {
    long elapsed = clock.getAsLong() - started;
    if (closed || elapsed < QUIET || (shownStage != null && elapsed - shownAt < pause())) {
      return;
    }
    shownStage = stage;
    shownAt = elapsed;
    long seconds = TimeUnit.NANOSECONDS.toSeconds(elapsed);
    String time = String.format(Locale.ROOT, "[%d:%02d] ", seconds / 60, seconds % 60);
    if (terminal) {
      String line = time + fittedStage() + bar() + percent();
      int width = TerminalText.width(line);
      err.print("\r" + line + " ".repeat(Math.max(0, shownWidth - width)));
      shownWidth = width;
    } else {
      err.println(time + TerminalText.safe(stage) + percent());
    }
    err.flush();
  }

  private long pause() {
    if (terminal) {
      return BETWEEN_FRAMES;
    }
    return stage.equals(shownStage) ? BETWEEN_LINES : BEFORE_NEW_STAGE;
  }

  private String fittedStage() {
    String fitted = TerminalText.shorten(stage, STAGE_COLUMNS);
    return TerminalText.width(fitted) > STAGE_COLUMNS
        ? TerminalText.shorten(stage, STAGE_COLUMNS / 2)
        : fitted;
  }

  private String bar() {
    if (total <= 0) {
      return "";
    }
    int filled = (int) ((double) BAR * done / total);
    return " [" + "#".repeat(filled) + ".".repeat(BAR - filled) + "]";
  }

  private String percent() {
    return total <= 0 ? "" : " " + (int) (100.0 * done / total) + "%";
  }
}
