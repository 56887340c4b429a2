package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.input.sql.SqlText;
import io.tailtrim.input.sql.UserExpression;
import io.tailtrim.notation.Formula;
import io.tailtrim.notation.TermList;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.Option;
import io.tailtrim.study.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A study's settings matched to a header. The optional roles are lists of at most one term.
 *
 * @param covariates the values that the terms are made of, as for the outcome model and the balance
 * @param declared the terms declared to be categories
 * @param imputation the column that numbers stacked imputations, which no option names
 * @param whereMentions the columns that {@code --where} reads
 */
record Roles(
    List<Term> outcomes,
    Term treatment,
    ModelNotation models,
    List<Term> covariates,
    List<Term> outcomeCovariates,
    List<Term> scores,
    List<Term> trimColumn,
    List<Term> group,
    List<Term> ids,
    List<Term> predictions,
    List<Term> weights,
    List<Term> cluster,
    List<Term> balance,
    List<Term> declared,
    List<Term> imputation,
    Set<Integer> whereMentions) {

  /** Each outcome takes one bit of a long. */
  private static final int MAX_OUTCOMES = Long.SIZE;

  /** The settings' lists must already be split. */
  static Roles of(Settings settings, ColumnNames header) {
    String where = settings.get(ColumnOptions.WHERE);
    List<Term> outcomes =
        terms(settings, ColumnOptions.OUTCOME, header).stream().distinct().toList();
    Term treatment = treatment(settings, header);
    List<Term> scores = term(settings, ColumnOptions.PROPENSITY, header);
    List<Term> group = term(settings, ColumnOptions.BY, header);
    List<Term> ids = terms(settings, ColumnOptions.ID, header).stream().distinct().toList();
    List<Term> predictions = terms(settings, ColumnOptions.PREDICTIONS, header);
    List<Term> weights = term(settings, ColumnOptions.WEIGHTS, header);
    List<Term> cluster = term(settings, ColumnOptions.CLUSTER, header);
    // With --by "age > 50", age is still a covariate. What an outcome is made of would leak it.
    Set<Integer> taken = new TreeSet<>(treatment.mentions());
    outcomes.forEach(outcome -> taken.addAll(outcome.mentions()));
    Stream.of(scores, group, ids, predictions, weights, cluster)
        .flatMap(List::stream)
        .filter(term -> !term.isExpression())
        .forEach(term -> taken.add(term.column()));
    ModelNotation models = ModelNotation.of(settings, header, taken);
    Roles roles =
        new Roles(
            outcomes,
            treatment,
            models,
            models.values(models.covariates()),
            models.values(models.outcomeCovariates()),
            scores,
            term(settings, ColumnOptions.TRIM_COLUMN, header),
            group,
            ids,
            predictions,
            weights,
            cluster,
            models.values(models.balance()),
            declared(settings, header),
            // Like a cluster, it may have any type.
            ImputationColumn.column(header, ColumnOptions.CLUSTER.flag()).stream()
                .filter(
                    term ->
                        !term.name().equals(treatment.name())
                            && outcomes.stream()
                                .noneMatch(outcome -> outcome.name().equals(term.name())))
                .toList(),
            where == null ? Set.of() : SqlText.columns(where, header, UserExpression.WHERE));
    roles.check();
    return roles;
  }

  /** The left side of a formula is in R's syntax, and {@code --treatment} is in Spark SQL. */
  private static Term treatment(Settings settings, ColumnNames header) {
    String flag = ColumnOptions.FORMULA.flag();
    return Optional.ofNullable(settings.get(ColumnOptions.FORMULA))
        .flatMap(
            formula -> Formula.treatment(formula, new ModelNotation.Names(header, Set.of()), flag))
        .map(left -> Term.parse(left, header, flag))
        .orElseGet(() -> term(settings, ColumnOptions.TREATMENT, header).get(0));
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

  private static List<Term> terms(
      Settings settings, Option<List<String>> option, ColumnNames header) {
    return settings.get(option).stream()
        .map(text -> Term.parse(text, header, option.flag()))
        .toList();
  }

  private static List<Term> term(Settings settings, Option<String> option, ColumnNames header) {
    return Stream.ofNullable(settings.get(option))
        .map(text -> Term.parse(text, header, option.flag()))
        .toList();
  }

  private void check() {
    if (outcomes.size() > MAX_OUTCOMES) {
      throw new UsageException(
          "--outcome names "
              + outcomes.size()
              + " columns, and the limit is "
              + MAX_OUTCOMES
              + ".");
    }
    for (Term term : Stream.concat(scores.stream(), predictions.stream()).toList()) {
      if (outcomes.stream().anyMatch(outcome -> outcome.name().equals(term.name()))) {
        throw new UsageException(
            "The outcome \"" + term.name() + "\" cannot also be in " + term.option() + ".");
      }
    }
    for (Term term : explanatory().toList()) {
      refuseUse(term, treatment, "treatment");
      outcomes.forEach(outcome -> refuseUse(term, outcome, "outcome"));
    }
    Stream.of(outcomes, group, scores, predictions, cluster)
        .flatMap(List::stream)
        .forEach(
            term -> {
              if (term.name().equals(treatment.name())) {
                throw new UsageException(
                    "The treatment \""
                        + treatment.name()
                        + "\" cannot also be in "
                        + term.option()
                        + ".");
              }
            });
  }

  /**
   * An expression as outcome may share columns with a covariate, as a change from a baseline does.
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

  Stream<Term> explanatory() {
    return Stream.concat(covariates.stream(), outcomeCovariates.stream());
  }

  List<Term> all() {
    return Stream.concat(named().stream(), imputation.stream()).toList();
  }

  /** The terms that the options name. */
  private List<Term> named() {
    return Stream.of(
            outcomes,
            List.of(treatment),
            covariates,
            outcomeCovariates,
            scores,
            trimColumn,
            group,
            ids,
            predictions,
            weights,
            cluster,
            balance)
        .flatMap(List::stream)
        .toList();
  }

  /** The columns that are read as labels. */
  Set<Integer> labelColumns() {
    // As a label, a column that the study does not use cannot stop it with a stray word.
    List<Term> unused =
        imputation.stream()
            .filter(term -> !whereMentions.contains(term.column()))
            .filter(
                term ->
                    named().stream().noneMatch(other -> other.mentions().contains(term.column())))
            .toList();
    return Stream.of(
            List.of(treatment), group, ids, cluster, declared, unused, models.factors().toList())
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
