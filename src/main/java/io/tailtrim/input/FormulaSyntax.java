package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.notation.Brackets;
import io.tailtrim.notation.Brackets.Token;
import io.tailtrim.notation.Formula;
import io.tailtrim.notation.ModelTerm;
import io.tailtrim.notation.Specification;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.study.RoleTrait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Notices arithmetic that a user of R or Stata would have meant as a model formula.
 *
 * @param list the option's terms as they were written
 * @param terms the values that they are made of
 * @param categories the names of the terms that are categories
 */
record FormulaSyntax(
    String option,
    List<String> list,
    List<Term> terms,
    Set<String> categories,
    ColumnNames header) {
  private static final Set<String> JOINS = Set.of("+", "-", "*");
  private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "^");

  static List<Warning> warnings(Roles roles, Fields fields, ColumnNames header) {
    Set<String> categories = new HashSet<>(roles.categorical());
    fields.categories().forEach(category -> categories.add(category.name()));
    Stream<String> inLists =
        RoleTrait.COVARIATE.roles().stream()
            .flatMap(
                option ->
                    new FormulaSyntax(
                            option.flag(),
                            fields.settings().texts(option),
                            roles.terms().get(option),
                            categories,
                            header)
                        .messages());
    return Stream.concat(inLists, roles.models().read().flatMap(model -> model.doubts().stream()))
        .distinct()
        .map(message -> new Warning(Warning.Code.FORMULA_SYNTAX, message))
        .toList();
  }

  /** Arithmetic inside I() or another call of the notation is meant. */
  private Stream<String> messages() {
    return terms.stream()
        .filter(term -> !categories.contains(term.name()))
        .filter(term -> term.isExpression() ? list.contains(term.name()) : term.power() != 1)
        .flatMap(term -> onCategory(term.name()).or(() -> alone(term.name())).stream());
  }

  /** The whole option, with these terms in the place of one. */
  private String corrected(String term, List<String> replacement) {
    return list.stream()
        .flatMap(item -> item.equals(term) ? replacement.stream() : Stream.of(item))
        .distinct()
        .collect(Collectors.joining(",", option + " '", "'"));
  }

  /** The option with the term read as a formula. */
  private Optional<String> asFormula(String term) {
    try {
      Specification model = Formula.read(term, new ModelNotation.Names(header, Set.of()), option);
      return Optional.of(corrected(term, model.terms().stream().map(ModelTerm::toString).toList()));
    } catch (UsageException noFormula) {
      return Optional.empty();
    }
  }

  private Optional<String> onCategory(String term) {
    List<String> tokens = Brackets.tokens(term).stream().map(Token::text).toList();
    return IntStream.range(0, tokens.size())
        .filter(
            i ->
                (i > 0 && ARITHMETIC.contains(tokens.get(i - 1)))
                    || (i + 1 < tokens.size() && ARITHMETIC.contains(tokens.get(i + 1))))
        .mapToObj(i -> column(tokens.get(i)))
        .flatMap(Optional::stream)
        .filter(categories::contains)
        .findFirst()
        .map(
            category ->
                "\"%s\" is one term, which does arithmetic on the codes of the category \"%s\". %s"
                    .formatted(
                        term,
                        category,
                        term.contains("*")
                            ? "For a slope at each level write "
                                + asFormula(term).orElse(term.replace('*', ':'))
                                + "."
                            : "List the category by itself, between commas."));
  }

  private Optional<String> alone(String term) {
    List<String> operands = new ArrayList<>();
    List<String> joins = new ArrayList<>();
    if (!split(term, operands, joins)) {
      return Optional.empty();
    }
    List<String> variables =
        operands.stream().filter(operand -> !operand.matches("[01]?")).toList();
    List<String> absent =
        variables.stream()
            .filter(operand -> header.has(operand) || joins.contains("+"))
            .map(operand -> column(operand).orElse(operand))
            .filter(name -> terms.stream().noneMatch(other -> other.name().equals(name)))
            .distinct()
            .toList();
    if (variables.size() < 2
        || absent.isEmpty()
        || variables.stream().anyMatch(operand -> operand.matches("[\\d.]+"))) {
      return Optional.empty();
    }
    boolean range = joins.equals(List.of("-"));
    String what = range ? "difference" : joins.stream().allMatch("*"::equals) ? "product" : "sum";
    String advice =
        range
            ? corrected(term, List.of(String.join("..", variables))) + " for a range of columns"
            : asFormula(term).orElseGet(() -> corrected(term, variables));
    return Optional.of(
        "\"%s\" is one term, a %s, and the model has no term for %s. Write %s; or double(%1$s) if the %2$s alone is meant."
            .formatted(term, what, Listing.quoted(absent), advice));
  }

  /** Cuts at the signs outside brackets. False if anything but a name or a call is between them. */
  private static boolean split(String term, List<String> operands, List<String> joins) {
    int start = 0;
    int names = 0;
    for (Token token : Brackets.tokens(term)) {
      if (token.depth() != 0 || token.text().matches("[()]")) {
        continue;
      }
      if (JOINS.contains(token.text())) {
        operands.add(term.substring(start, token.start()).strip());
        joins.add(token.text());
        start = token.end();
        names = 0;
      } else if (++names > 1) {
        return false;
      }
    }
    operands.add(term.substring(start).strip());
    return true;
  }

  private Optional<String> column(String name) {
    return header.find(name).stream().mapToObj(header.names()::get).findFirst();
  }
}
