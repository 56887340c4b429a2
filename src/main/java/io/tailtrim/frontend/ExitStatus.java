package io.tailtrim.frontend;

/** The statuses with which a command ends. Schedulers act on them, so they never change. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int WRONG_CALL = 2;
  public static final int NO_ANSWER = 3;
  public static final int WARNED = 4;

  private ExitStatus() {}
}
