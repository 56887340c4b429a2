package io.tailtrim.input;

import java.io.Serializable;
import java.util.List;

/** The spellings of "no value" in text: the usual ones, and those of {@code --missing-values}. */
public record MissingValues(List<String> extra) implements Serializable {
  private static final List<String> USUAL = List.of("", "NA", "NaN", "N/A", "null", ".");

  /** Whether the text means no value, ignoring letter case and surrounding spaces. */
  public boolean contains(String text) {
    if (text == null) {
      return true;
    }
    String word = text.strip();
    return matches(USUAL, word) || matches(extra, word);
  }

  private static boolean matches(List<String> spellings, String word) {
    for (String spelling : spellings) {
      if (spelling.equalsIgnoreCase(word)) {
        return true;
      }
    }
    return false;
  }
}
