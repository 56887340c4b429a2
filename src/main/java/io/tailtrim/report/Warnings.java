package io.tailtrim.report;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Warning;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The warnings as a reader gets them: gravest first, and nothing twice. */
public final class Warnings {
  private record Raised(Warning warning, Analysis analysis) {}

  private Warnings() {}

  /** An analysis's warnings, less one that would only repeat its error. */
  public static List<Warning> of(Analysis analysis) {
    return analysis.warnings().stream()
        .filter(warning -> analysis.error() == null || warning.code() != Warning.Code.NOT_ESTIMATED)
        .sorted(Warning.ORDER)
        .toList();
  }

  /** One warning for each code. It says how many analyses raised it, and quotes the gravest. */
  public static List<Warning> across(List<Analysis> analyses, Settings settings) {
    Map<Warning.Code, List<Raised>> byCode = new LinkedHashMap<>();
    analyses.stream()
        .flatMap(analysis -> of(analysis).stream().map(warning -> new Raised(warning, analysis)))
        .sorted(Comparator.comparing(Raised::warning, Warning.ORDER))
        .forEach(r -> byCode.computeIfAbsent(r.warning().code(), c -> new ArrayList<>()).add(r));
    return byCode.values().stream()
        .map(raised -> shared(raised, analyses.size(), settings))
        .toList();
  }

  private static Warning shared(List<Raised> raised, int analyses, Settings settings) {
    Raised first = raised.get(0);
    String message = first.warning().message();
    if (raised.stream().filter(r -> r.warning().equals(first.warning())).count() == analyses) {
      return first.warning();
    }
    String name = Wording.name(first.analysis(), settings);
    long count = raised.stream().map(r -> Wording.name(r.analysis(), settings)).distinct().count();
    return new Warning(
        first.warning().code(),
        first.warning().slight()
            ? (count == 1 ? name : "In " + count + " analyses, such as " + name) + ": " + message
            : "In %d of %d analyses. For %s: %s".formatted(count, analyses, name, message),
        first.warning().slight());
  }

  public static String firstSentence(Warning warning) {
    return warning.message().split("(?<=\\.) (?=\\p{Lu})", 2)[0];
  }
}
