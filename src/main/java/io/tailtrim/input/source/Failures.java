package io.tailtrim.input.source;

import io.tailtrim.UsageException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns what Spark, Hadoop and drivers throw into one sentence without secrets. */
final class Failures {
  private static final int SHOWN_CHARACTERS = 60;

  private Failures() {}

  /** Carries no cause, because a logged stack trace would show the cause's message unmasked. */
  static UsageException unreadable(SourceOptions options, Throwable failure) {
    String source =
        Stream.of(options.input(), options.table(), "the " + options.format() + " source")
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    return new UsageException(
        options.secrets().mask("Cannot read " + source + ": " + reason(failure)));
  }

  /** The first line of the innermost message. */
  static String reason(Throwable failure) {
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

  static <T extends Throwable> Optional<T> find(Throwable failure, Class<T> type) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (type.isInstance(cause)) {
        return Optional.of(type.cast(cause));
      }
    }
    return Optional.empty();
  }

  /** A value as a message shows it: quoted, short and on one line. */
  static String quote(String value) {
    String shown =
        value.length() > SHOWN_CHARACTERS ? value.substring(0, SHOWN_CHARACTERS) + "..." : value;
    return '"' + shown.replaceAll("\\p{Cntrl}", " ").replace(Encodings.UNDECODABLE, '?') + '"';
  }
}
