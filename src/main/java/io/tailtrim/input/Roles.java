package io.tailtrim.input;

import static io.tailtrim.study.RoleTrait.COVARIATE;
import static io.tailtrim.study.RoleTrait.LABEL;
import static io.tailtrim.study.RoleTrait.MODEL;
import static io.tailtrim.study.RoleTrait.NOT_OUTCOME;
import static io.tailtrim.study.RoleTrait.NOT_SWEPT;
import static io.tailtrim.study.RoleTrait.NOT_TREATMENT;
import static io.tailtrim.study.RoleTrait.NUMBER;
import static io.tailtrim.study.RoleTrait.RESPONSE;

import io.tailtrim.UsageException;
import io.tailtrim.input.sql.SqlText;
import io.tailtrim.input.sql.UserExpression;
import io.tailtrim.notation.Formula;
import io.tailtrim.notation.TermList;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.study.ByRole;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Option;
import io.tailtrim.study.RoleTrait;
import io.tailtrim.study.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A study's settings matched to a header.
 *
 * @param terms what each role reads; for a model, the values that its terms are made of
 * @param declared the terms declared to be categories
 * @param imputation the column that numbers stacked imputations, which no option names
 * @param whereMentions the columns that {@code --where} reads
 */
record Roles(
    ByRole<Term> terms,
    ModelNotation models,
    List<Term> declared,
    List<Term> imputation,
    Set<Integer> whereMentions) {

  /** Each outcome takes one bit of a long. */
  private static final int MAX_OUTCOMES = Long.SIZE;

  /** The settings' lists must already be split. */
  static Roles of(Settings settings, ColumnNames header) {
    String where = settings.get(ColumnOptions.WHERE);
    List<Option<?>> outsideModels =
        ColumnOptions.roles().stream().filter(role -> !MODEL.roles().contains(role)).toList();
    ByRole<Term> terms =
        ByRole.<Term>none().withEach(outsideModels, role -> parse(settings, role, header));
    Set<Integer> taken = new TreeSet<>();
    terms.having(RESPONSE).forEach(term -> taken.addAll(term.mentions()));
    terms
        .having(NOT_SWEPT)
        .filter(term -> !term.isExpression())
        .forEach(term -> taken.add(term.column()));
    ModelNotation models = ModelNotation.of(settings, header, taken);
    Roles roles =
        new Roles(
            terms.withEach(MODEL.roles(), role -> models.values(models.get(role))),
            models,
            declared(settings, header),
            // Like a cluster, it may have any type.
            ImputationColumn.column(header, ColumnOptions.CLUSTER.flag()).stream()
                .filter(
                    term -> terms.having(RESPONSE).map(Term::name).noneMatch(term.name()::equals))
                .toList(),
            where == null ? Set.of() : SqlText.columns(where, header, UserExpression.WHERE));
    roles.check();
    return roles;
  }

  private static List<Term> parse(Settings settings, Option<?> role, ColumnNames header) {
    if (role.equals(ColumnOptions.TREATMENT) && settings.has(ColumnOptions.FORMULA)) {
      // The left side of a formula is in R's syntax, and --treatment is in Spark SQL.
      String flag = ColumnOptions.FORMULA.flag();
      Optional<String> left =
          Formula.treatment(
              settings.get(ColumnOptions.FORMULA), new ModelNotation.Names(header, Set.of()), flag);
      if (left.isPresent()) {
        return List.of(Term.parse(left.get(), header, flag));
      }
    }
    Stream<Term> terms =
        settings.texts(role).stream().map(text -> Term.parse(text, header, role.flag()));
    // Numbers go by their position, as the two predictions do, so one may be named twice.
    return (NUMBER.roles().contains(role) ? terms : terms.distinct()).toList();
  }

  private static List<Term> declared(Settings settings, ColumnNames header) {
    Option<List<String>> option = ColumnOptions.CATEGORICAL;
    return TermList.read(
            settings.get(option), new ModelNotation.Names(header, Set.of()), option.flag())
        .terms()
        .stream()
        .map(term -> Term.parse(term.toString(), header, option.flag()))
        .toList();
  }

  private void check() {
    List<Term> outcomes = terms.get(ColumnOptions.OUTCOME);
    if (outcomes.size() > MAX_OUTCOMES) {
      throw new UsageException(
          "--outcome names "
              + outcomes.size()
              + " columns, and the limit is "
              + MAX_OUTCOMES
              + ".");
    }
    refuseSharing(ColumnOptions.OUTCOME, NOT_OUTCOME);
    for (Term covariate : terms.having(COVARIATE).toList()) {
      for (Option<?> role : RESPONSE.roles()) {
        terms.get(role).forEach(response -> refuseUse(covariate, response, role.name()));
      }
    }
    refuseSharing(ColumnOptions.TREATMENT, NOT_TREATMENT);
  }

  private void refuseSharing(Option<?> role, RoleTrait barred) {
    for (Term term : terms.having(barred).toList()) {
      if (terms.get(role).stream().anyMatch(own -> own.name().equals(term.name()))) {
        throw new UsageException(
            "The %s \"%s\" cannot also be in %s."
                .formatted(role.name(), term.name(), term.option()));
      }
    }
  }

  /**
   * A response that is an expression may share columns with a covariate, as a change from a
   * baseline does.
   */
  private static void refuseUse(Term term, Term forbidden, String role) {
    if (term.name().equals(forbidden.name()) || term.mentions().contains(forbidden.column())) {
      throw new UsageException(
          "The "
              + role
              + " \""
              + forbidden.name()
              + "\" cannot also be among the covariates. Remove \""
              + term.name()
              + "\" from "
              + term.option()
              + ".");
    }
  }

  /** The names of the terms declared to be categories. */
  Set<String> categorical() {
    return declared.stream().map(Term::name).collect(Collectors.toSet());
  }

  List<Term> all() {
    return Stream.concat(named(), imputation.stream()).toList();
  }

  /** The terms that the options name. */
  private Stream<Term> named() {
    return ColumnOptions.roles().stream().flatMap(role -> terms.get(role).stream());
  }

  /** The columns that are read as labels. */
  Set<Integer> labelColumns() {
    // As a label, a column that the study does not use cannot stop it with a stray word.
    List<Term> unused =
        imputation.stream()
            .filter(term -> !whereMentions.contains(term.column()))
            .filter(term -> named().noneMatch(other -> other.mentions().contains(term.column())))
            .toList();
    return Stream.of(terms.having(LABEL).toList(), declared, unused, models.factors().toList())
        .flatMap(List::stream)
        .filter(term -> !term.isExpression())
        .map(Term::column)
        .collect(Collectors.toSet());
  }

  Set<Integer> usedColumns() {
    Set<Integer> used = new TreeSet<>(whereMentions);
    all().forEach(term -> used.addAll(term.mentions()));
    return used;
  }
}
