package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.basis.PlannedTerm;
import io.tailtrim.basis.PlannedTerm.Part;
import io.tailtrim.notation.ModelTerm;
import io.tailtrim.notation.Operand;
import io.tailtrim.notation.Shape;
import io.tailtrim.notation.Specification;
import io.tailtrim.sample.Layout;
import io.tailtrim.source.ValueKind;
import io.tailtrim.terms.TermChoice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Gives each distinct value of a study one column of the blocks. */
final class BlockColumns {
  private final Projection projection;
  private final ModelNotation models;
  private final Set<String> declared;
  private final Set<String> categoriesByChoice;
  private final List<Field> numbers = new ArrayList<>();
  private final List<Field> categories = new ArrayList<>();
  private final Map<Layout.Variable, Term> values = new LinkedHashMap<>();

  BlockColumns(Projection projection, Roles roles) {
    this.projection = projection;
    models = roles.models();
    declared = roles.categorical();
    categoriesByChoice = new HashSet<>(declared);
  }

  List<PlannedTerm> plan(Specification model) {
    Map<Operand, List<Part>> parts = new HashMap<>();
    List<PlannedTerm> terms = new ArrayList<>();
    for (ModelTerm term : model.terms()) {
      List<List<Part>> choices = List.of(List.of());
      for (Operand operand : term.operands()) {
        List<Part> next = parts.computeIfAbsent(operand, unseen -> parts(unseen, model));
        if (terms.size() + (long) choices.size() * next.size() > TermChoice.MAX_TERMS) {
          throw new UsageException(
              "With \"%s\", %s has more than %d terms, which is the limit. Use fewer covariates."
                  .formatted(term, model.option(), TermChoice.MAX_TERMS));
        }
        choices =
            choices.stream()
                .flatMap(
                    before ->
                        next.stream()
                            .map(
                                part ->
                                    Stream.concat(before.stream(), Stream.of(part))
                                        .distinct()
                                        .toList()))
                .toList();
      }
      choices.forEach(choice -> terms.add(new PlannedTerm(choice)));
    }
    if (!model.intercept()
        && terms.stream()
            .noneMatch(term -> term.parts().size() == 1 && term.parts().get(0).isFactor())) {
      throw new UsageException(
          "%s takes the intercept out, and tailtrim always fits one. Leave out the \"- 1\" or \"+ 0\"."
              .formatted(model.option()));
    }
    return List.copyOf(terms);
  }

  /** One, or for a vector one for each element. */
  private List<Part> parts(Operand operand, Specification model) {
    return projection.elements(models.value(operand, model)).stream()
        .map(value -> part(value, operand.shape()))
        .toList();
  }

  private Part part(Term value, Shape shape) {
    Field field = projection.field(value);
    boolean factor = shape.equals(Shape.FACTOR) || declared.contains(value.name());
    boolean curve = !shape.equals(Shape.AS_IS) && !shape.equals(Shape.FACTOR);
    if (factor && value.power() != 1) {
      throw new UsageException(
          "%s cannot take the power \"%s\". Name the column itself."
              .formatted(shape.equals(Shape.FACTOR) ? "factor()" : "--categorical", value.name()));
    } else if (factor && curve) {
      throw new UsageException(
          "\"%s\" needs a number, and --categorical makes \"%s\" a category. Give one of them."
              .formatted(shape.around(value.name()), value.name()));
    }
    boolean byType = !curve && value.power() == 1;
    if (factor || (byType && field.labels().category())) {
      categoriesByChoice.add(value.name());
    }
    boolean categorical =
        factor || (byType && (field.kind() == ValueKind.TEXT || field.labels().category()));
    Layout.Variable variable =
        new Layout.Variable(categorical, place(categorical ? categories : numbers, field));
    values.putIfAbsent(variable, value);
    return new Part(variable, categorical ? Shape.AS_IS : shape, field.kind() == ValueKind.BOOLEAN);
  }

  /** Those of these variables that are made from a column which the benchmark names. */
  List<Layout.Variable> benchmark(List<Layout.Variable> covariates) {
    List<Layout.Variable> chosen = new ArrayList<>();
    for (Operand named : ModelNotation.operands(models.benchmark()).toList()) {
      List<Layout.Variable> made = made(named, covariates);
      if (made.isEmpty()) {
        throw new UsageException(
            "--benchmark names \"%s\", which is not among the covariates, and none is made from it. Name terms of the model."
                .formatted(named));
      }
      chosen.addAll(made);
    }
    return chosen.stream().distinct().toList();
  }

  /** An element of a vector goes by its own name. */
  private List<Layout.Variable> made(Operand named, List<Layout.Variable> covariates) {
    List<Layout.Variable> elements =
        covariates.stream()
            .filter(
                variable ->
                    values.get(variable).element() != Term.WHOLE
                        && values.get(variable).name().equals(named.value()))
            .toList();
    if (!elements.isEmpty()) {
      return elements;
    }
    Set<Integer> columns = models.value(named, models.benchmark()).mentions();
    return covariates.stream()
        .filter(variable -> !Collections.disjoint(values.get(variable).mentions(), columns))
        .toList();
  }

  /** The numeric column of a term that is not part of a model. */
  Layout.Variable number(Term term) {
    return new Layout.Variable(false, place(numbers, projection.field(term)));
  }

  Field field(Layout.Variable variable) {
    return (variable.categorical() ? categories : numbers).get(variable.column());
  }

  List<Field> numbers() {
    return List.copyOf(numbers);
  }

  List<Field> categories() {
    return List.copyOf(categories);
  }

  /** The names of those that the user or the file, and no guess, made categories. */
  Set<String> categoriesByChoice() {
    return Set.copyOf(categoriesByChoice);
  }

  private static int place(List<Field> fields, Field field) {
    if (!fields.contains(field)) {
      fields.add(field);
    }
    return fields.indexOf(field);
  }
}
