package io.tailtrim.input;

import io.tailtrim.notation.Brackets;
import io.tailtrim.source.ColumnNames;
import java.util.ArrayList;
import java.util.List;

/** Splits lists of terms at the commas that are outside brackets, quotes and column names. */
final class TermSplitter {
  private TermSplitter() {}

  static List<String> split(List<String> lists, ColumnNames header) {
    int mostCommas =
        header.names().stream()
            .mapToInt(name -> (int) name.chars().filter(c -> c == ',').count())
            .max()
            .orElse(0);
    List<String> terms = new ArrayList<>();
    for (String list : lists) {
      for (int start = 0; start < list.length(); ) {
        int end = endOfColumn(list, start, header, mostCommas);
        end = end < 0 ? start + Brackets.firstComma(list.substring(start)) : end;
        if (!list.substring(start, end).isBlank()) {
          terms.add(list.substring(start, end).strip());
        }
        start = end + 1;
      }
    }
    return List.copyOf(terms);
  }

  /** The end of the longest column name, or power of one, that starts here; or -1. */
  private static int endOfColumn(String list, int start, ColumnNames header, int mostCommas) {
    int longest = -1;
    int end = start - 1;
    for (int commas = 0; commas <= mostCommas && end < list.length(); commas++) {
      end = list.indexOf(',', end + 1);
      end = end < 0 ? list.length() : end;
      String candidate = list.substring(start, end);
      if (header.has(candidate) || Term.baseOfPower(candidate).filter(header::has).isPresent()) {
        longest = end;
      }
    }
    return longest;
  }
}
