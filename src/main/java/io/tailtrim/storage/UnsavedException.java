package io.tailtrim.storage;

import io.tailtrim.result.Findings;

/** A study has its answer, but the answer or its scores could not be written. */
public final class UnsavedException extends StorageException {
  private final transient Findings findings;

  /** {@code what} names the files that were not written, such as "the scores". */
  public UnsavedException(String what, Throwable cause, Findings findings) {
    super("Cannot write " + what, cause, "Any earlier result there is kept.");
    this.findings = findings;
  }

  public Findings findings() {
    return findings;
  }
}
