package io.tailtrim.notation;

import io.tailtrim.UsageException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the readers of one option share: the columns that it may name, the shorthands and doubts met
 * so far, and the wording of a refusal.
 */
final class Scope {
  /** Stops a runaway expansion. The finished model has a far lower limit of its own. */
  private static final int MOST_TERMS = 250_000;

  final Columns columns;
  final String option;
  final List<String> doubts = new ArrayList<>();
  private final Map<String, List<String>> shorthands = new LinkedHashMap<>();

  Scope(Columns columns, String option) {
    this.columns = columns;
    this.option = option;
  }

  /** A term for each column that {@code .}, {@code x*}, {@code *x} or {@code a..b} stands for. */
  Optional<List<ModelTerm>> shorthand(String text) {
    return matches(text)
        .map(
            matches -> {
              List<String> free =
                  matches.filter(name -> !name.isBlank() && columns.isFree(name)).toList();
              if (free.isEmpty()) {
                throw refusal(
                    text, "stands for no column, other than those that already have a role.");
              }
              shorthands.put(text, free);
              return free.stream().map(Operand::plain).map(ModelTerm::of).toList();
            });
  }

  private Optional<Stream<String>> matches(String text) {
    Stream<String> names = columns.names().stream();
    String stem = text.replace("*", "").replace("`", "").toLowerCase(Locale.ROOT);
    if (text.equals(Specification.ALL_OTHERS)) {
      return Optional.of(names);
    } else if (text.matches("[^*]+\\*")) {
      return Optional.of(names.filter(name -> name.toLowerCase(Locale.ROOT).startsWith(stem)));
    } else if (text.matches("\\*[^*]+")) {
      return Optional.of(names.filter(name -> name.toLowerCase(Locale.ROOT).endsWith(stem)));
    }
    return range(text);
  }

  private Optional<Stream<String>> range(String text) {
    for (int dots = text.indexOf(".."); dots >= 0; dots = text.indexOf("..", dots + 1)) {
      Optional<String> first = columns.find(text.substring(0, dots));
      Optional<String> last = columns.find(text.substring(dots + 2));
      if (first.isPresent() && last.isPresent()) {
        int from = columns.names().indexOf(first.get());
        int to = columns.names().indexOf(last.get());
        if (from > to) {
          throw refusal(
              text,
              "runs against the table's order. Write %s..%s.".formatted(last.get(), first.get()));
        }
        return Optional.of(columns.names().subList(from, to + 1).stream());
      }
    }
    if (text.matches("[\\p{L}\\p{N}_ ]+\\.\\.[\\p{L}\\p{N}_ ]+")) {
      Stream.of(text.split("\\.\\.", 2)).forEach(end -> columns.require(end, option));
    }
    return Optional.empty();
  }

  /** The finished model, in which a shorthand lists only the columns that were not taken out. */
  Specification model(List<ModelTerm> terms, boolean intercept) {
    Set<String> values =
        terms.stream()
            .flatMap(term -> term.operands().stream())
            .map(Operand::value)
            .collect(Collectors.toSet());
    shorthands.replaceAll((text, swept) -> swept.stream().filter(values::contains).toList());
    return new Specification(
        option, List.copyOf(terms), intercept, shorthands, List.copyOf(doubts));
  }

  void checkCount(long terms) {
    if (terms > MOST_TERMS) {
      throw new UsageException(option + " stands for far too many terms. Use fewer interactions.");
    }
  }

  UsageException refusal(String text, String fault) {
    return new UsageException(Limits.subject(text, option) + fault);
  }

  UsageException tooDeep(String text) {
    return refusal(
        text,
        "is nested too deeply, and the limit is " + Limits.MOST_NESTING + " levels. Simplify it.");
  }
}
