package io.tailtrim.frontend;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.report.TerminalText;
import io.tailtrim.source.Secrets;
import io.tailtrim.spark.Jobs;
import io.tailtrim.storage.StorageException;
import java.io.PrintWriter;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine;

/** A failure as an exit status and one line without secrets. */
public record Failure(int status, String message) {
  private static final String DEBUG = "TAILTRIM_DEBUG";

  public static int report(Throwable thrown, Secrets secrets, PrintWriter err) {
    Failure failure = of(thrown, secrets);
    err.println("tailtrim: " + TerminalText.safe(failure.message()));
    trace(thrown, secrets).ifPresent(err::print);
    return failure.status();
  }

  /** Empty unless the user asked for stack traces. */
  public static Optional<String> trace(Throwable thrown, Secrets secrets) {
    return Optional.ofNullable(System.getenv(DEBUG))
        .map(asked -> secrets.mask(ExceptionUtils.getStackTrace(thrown)));
  }

  public static Failure of(Throwable thrown, Secrets secrets) {
    RuntimeException failure = Jobs.unwrap(thrown);
    int status = ExitStatus.FAILED;
    String message;
    if (failure instanceof UsageException || failure instanceof DataException) {
      status = failure instanceof UsageException ? ExitStatus.WRONG_CALL : ExitStatus.NO_ANSWER;
      message = failure.getMessage();
    } else if (failure instanceof CommandLine.ParameterException wrong) {
      status = ExitStatus.WRONG_CALL;
      message = wrong.getMessage() + ". " + hint(wrong);
    } else if (failure instanceof StorageException) {
      message = failure.getMessage();
    } else if (StorageException.mayPass(thrown)) {
      message = new StorageException("Reading or writing failed", thrown).getMessage();
    } else if (ExceptionUtils.indexOfType(thrown, OutOfMemoryError.class) >= 0) {
      message =
          "Out of memory. Raise TAILTRIM_HEAP, or under spark-submit the driver's and executors' memory.";
    } else {
      message =
          ExceptionUtils.getRootCauseMessage(thrown).lines().findFirst().orElse("")
              + " (set "
              + DEBUG
              + "=1 for the stack trace)";
    }
    return new Failure(status, secrets.mask(message));
  }

  private static String hint(CommandLine.ParameterException wrong) {
    return wrong instanceof CommandLine.UnmatchedArgumentException unknown
            && !unknown.getSuggestions().isEmpty()
        ? "Did you mean " + String.join(" or ", unknown.getSuggestions()) + "?"
        : "See --help.";
  }
}
