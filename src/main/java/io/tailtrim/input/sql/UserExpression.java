package io.tailtrim.input.sql;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Limits;
import java.io.Serializable;

/** An expression as the user wrote it, and the option that it stands in. */
public record UserExpression(String text, String option) implements Serializable {
  public static final String WHERE = "--where";

  boolean isCondition() {
    return option.equals(WHERE);
  }

  /** A message in which the expression is the subject of {@code fault}. */
  String says(String fault) {
    return Limits.subject(text, option) + fault;
  }

  UsageException refusal(String fault) {
    return new UsageException(says(fault));
  }
}
