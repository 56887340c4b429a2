package io.tailtrim.gateway;

import io.tailtrim.Result;
import io.tailtrim.frontend.Failure;
import io.tailtrim.result.Json;
import io.tailtrim.source.Secrets;
import io.tailtrim.spark.Progress;
import io.tailtrim.storage.UnsavedException;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Work on a thread of its own, so that Python stays free to take an interrupt. A failure is kept as
 * a value, because Py4J would hand over an exception with its Java trace.
 */
public final class Call {
  private static final long CANCEL_MILLIS = 50;
  private static final int CANCEL_ATTEMPTS = 600;

  private final String tag = "tailtrim-" + UUID.randomUUID();
  private final SparkContext context;
  private final Thread thread;
  private volatile boolean cancelled;
  private volatile Object value;
  private volatile Failure failure;

  private Call(SparkSession spark, Secrets secrets, Function<Progress, Object> work) {
    context = spark.sparkContext();
    // The thread inherits its caller's job group and scheduler pool.
    thread = new Thread(() -> run(spark, secrets, work), tag);
    thread.setDaemon(true);
  }

  static Call start(SparkSession spark, Secrets secrets, Function<Progress, Object> work) {
    Call call = new Call(spark, secrets, work);
    call.thread.start();
    return call;
  }

  private void run(SparkSession spark, Secrets secrets, Function<Progress, Object> work) {
    try {
      SparkSession.setActiveSession(spark);
      context.addJobTag(tag);
      // Otherwise a task that waits on a slow source would go on after its job is cancelled.
      context.setInterruptOnCancel(true);
      value = work.apply(new StopIfCancelled());
    } catch (Throwable thrown) {
      if (thrown instanceof UnsavedException unsaved) {
        value = Rendered.json(Result.fromJson(Json.write(unsaved.findings())));
      }
      Failure described = Failure.of(thrown, secrets);
      failure =
          Failure.trace(thrown, secrets)
              .map(trace -> new Failure(described.status(), described.message() + "\n" + trace))
              .orElse(described);
    }
  }

  public boolean isDone() {
    return !thread.isAlive();
  }

  /** Null after a failure, unless all that failed was the writing of a result. */
  public Object value() {
    return value;
  }

  /** Null if the work succeeded. */
  public Failure failure() {
    return failure;
  }

  /**
   * Cancels the work's jobs, and waits for it to free its cache. The thread is not interrupted,
   * because it may be in the middle of moving a result into place.
   */
  public void cancel() throws InterruptedException {
    cancelled = true;
    for (int attempt = 0; attempt < CANCEL_ATTEMPTS && thread.isAlive(); attempt++) {
      context.cancelJobsWithTag(tag);
      thread.join(CANCEL_MILLIS);
    }
  }

  private final class StopIfCancelled implements Progress {
    @Override
    public void stage(String name) {
      if (cancelled) {
        throw new CancellationException("The run was cancelled.");
      }
    }

    @Override
    public void advance(long done, long total) {}
  }
}
