package io.tailtrim.notation;

import java.util.List;
import java.util.Map;

/**
 * What a list of terms or a formula stands for.
 *
 * @param intercept false where a formula takes the intercept out, as with {@code - 1}
 * @param shorthands each of {@code .}, {@code x*} and {@code a..b} that was used, with its columns
 * @param doubts warnings about parts that were read as R reads them, but are seldom meant that way
 */
public record Specification(
    String option,
    List<ModelTerm> terms,
    boolean intercept,
    Map<String, List<String>> shorthands,
    List<String> doubts) {
  public static final String ALL_OTHERS = ".";
}
