package io.tailtrim.sample;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** The order of levels and subgroups: numbers by value, then words alphabetically. */
public final class LabelOrder {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private record Ranked(double value, String label) {}

  private LabelOrder() {}

  public static boolean isNumber(String label) {
    return NUMBER.matcher(label).matches();
  }

  public static List<String> sort(Collection<String> labels) {
    return labels.stream()
        .map(label -> new Ranked(isNumber(label) ? Double.parseDouble(label) : Double.NaN, label))
        .sorted(Comparator.comparingDouble(Ranked::value).thenComparing(Ranked::label))
        .map(Ranked::label)
        .toList();
  }
}
