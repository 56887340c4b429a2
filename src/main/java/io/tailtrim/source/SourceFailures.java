package io.tailtrim.source;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.storage.StorageException;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Turns what Spark, Hadoop and drivers throw into one sentence without secrets. */
public final class SourceFailures {
  /** Stands for bytes that the encoding does not allow. No valid text holds this noncharacter. */
  public static final char UNDECODABLE = 0xFFFF;

  private static final int SHOWN_CHARACTERS = 60;
  private static final Pattern DAMAGED_FILE =
      Pattern.compile("FAILED_READ_FILE|error while reading file|cannot be converted in file");

  private static final Pattern VANISHED_FILE =
      Pattern.compile("FILE_NOT_EXIST|FileNotFoundException: .*(does not exist|No such file)");

  private SourceFailures() {}

  /**
   * Reports a source that cannot be opened as a wrong call, unless the failure may pass. The
   * exception has no cause, because a logged stack trace would show the cause's message unmasked.
   */
  public static RuntimeException unreadable(SourceOptions options, Throwable failure) {
    return StorageException.mayPass(failure)
        ? passing(options, failure)
        : new UsageException(cannotRead(options, failure));
  }

  /** Reports a source that was found but not read as bad data, unless the failure may pass. */
  public static RuntimeException damaged(SourceOptions options, Throwable failure) {
    boolean vanished = VANISHED_FILE.matcher(ExceptionUtils.getStackTrace(failure)).find();
    return vanished || StorageException.mayPass(failure)
        ? passing(options, failure)
        : new DataException(cannotRead(options, failure));
  }

  private static StorageException passing(SourceOptions options, Throwable failure) {
    Secrets secrets = options.secrets();
    return new StorageException(
        secrets.mask("Cannot read " + name(options)),
        new IOException(secrets.mask(reason(failure))));
  }

  private static String cannotRead(SourceOptions options, Throwable failure) {
    return options.secrets().mask("Cannot read " + name(options) + ": " + reason(failure));
  }

  private static String name(SourceOptions options) {
    return Stream.of(options.input(), options.table(), "the " + options.format() + " source")
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow();
  }

  /** A failure of a task that reads through Spark: a fault of the data if a file is to blame. */
  public static RuntimeException whileReading(SourceOptions options, RuntimeException failure) {
    if (find(failure, DataException.class).isPresent()) {
      return failure;
    }
    String trace = ExceptionUtils.getStackTrace(failure);
    if (DAMAGED_FILE.matcher(trace).find() || StorageException.mayPass(failure)) {
      return damaged(options, failure);
    }
    Secrets secrets = options.secrets();
    return secrets.mask(trace).equals(trace)
        ? failure
        : new IllegalStateException(secrets.mask(reason(failure)));
  }

  /** The first line of the innermost message. */
  public static String reason(Throwable failure) {
    String reason = failure.toString();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ClassNotFoundException) {
        return "a class is not on the class path (%s). Add the jar that holds it."
            .formatted(cause.getMessage());
      }
      if (cause.getMessage() != null && !cause.getMessage().isBlank()) {
        reason = cause.getMessage();
      }
    }
    return reason.strip().lines().findFirst().orElse("");
  }

  public static <T extends Throwable> Optional<T> find(Throwable failure, Class<T> type) {
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, type));
  }

  /** A value as a message shows it: quoted, short and on one line. */
  public static String quote(String value) {
    String shown =
        value.length() > SHOWN_CHARACTERS ? value.substring(0, SHOWN_CHARACTERS) + "..." : value;
    return '"' + shown.replaceAll("\\p{Cntrl}", " ").replace(UNDECODABLE, '?') + '"';
  }
}
