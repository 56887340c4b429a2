package io.tailtrim.cli;

import io.tailtrim.report.text.ProgressDisplay;
import io.tailtrim.spark.Progress;
import java.io.PrintWriter;

/** Progress on standard error. */
final class ShownProgress implements Progress, AutoCloseable {
  private final ProgressDisplay display;

  ShownProgress(PrintWriter err) {
    display = new ProgressDisplay(err, errorIsTerminal());
  }

  /** Java can ask only about standard input and output, so the launcher asks for it. */
  private static boolean errorIsTerminal() {
    return Boolean.getBoolean("tailtrim.terminal");
  }

  @Override
  public void stage(String name) {
    display.stage(name);
  }

  @Override
  public void advance(long done, long total) {
    display.advance(done, total);
  }

  @Override
  public void note(String message) {
    display.note(message);
  }

  @Override
  public void close() {
    display.close();
  }
}
