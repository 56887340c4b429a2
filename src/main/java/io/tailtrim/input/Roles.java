package io.tailtrim.input;

import io.tailtrim.UsageException;
import io.tailtrim.sample.TermChoice;
import io.tailtrim.study.Settings;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A study's settings matched to a header. The optional roles are lists of at most one term.
 *
 * @param declared the terms declared to be categories
 * @param whereMentions the columns that {@code --where} reads
 */
record Roles(
    List<Term> outcomes,
    Term treatment,
    List<Term> covariates,
    List<Term> outcomeCovariates,
    List<Term> scores,
    List<Term> trimColumn,
    List<Term> group,
    List<Term> ids,
    List<Term> declared,
    Set<Integer> whereMentions) {

  /** Each outcome takes one bit of a long. */
  private static final int MAX_OUTCOMES = Long.SIZE;

  /** The settings' lists must already be split. */
  static Roles of(Settings settings, Header header) {
    Roles roles =
        new Roles(
            terms(settings.outcome(), header, "--outcome").stream().distinct().toList(),
            Term.parse(settings.treatment(), header, "--treatment"),
            terms(settings.covariates(), header, "--covariates"),
            terms(settings.outcomeCovariates(), header, "--outcome-covariates"),
            terms(Stream.ofNullable(settings.propensity()).toList(), header, "--propensity"),
            terms(Stream.ofNullable(settings.trimColumn()).toList(), header, "--trim-column"),
            terms(Stream.ofNullable(settings.by()).toList(), header, "--by"),
            terms(settings.id(), header, "--id").stream().distinct().toList(),
            terms(settings.categorical(), header, "--categorical"),
            settings.where() == null
                ? Set.of()
                : SqlText.columns(settings.where(), header, "--where"));
    roles.check();
    return roles;
  }

  private static List<Term> terms(List<String> texts, Header header, String option) {
    return texts.stream().map(text -> Term.parse(text, header, option)).toList();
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
    if (Math.max(covariates.size(), outcomeCovariates.size()) > TermChoice.MAX_TERMS) {
      throw new UsageException(
          "The model has more than "
              + TermChoice.MAX_TERMS
              + " terms, which is the limit. Use fewer covariates.");
    }
    for (Term term : explanatory().toList()) {
      refuseUse(term, treatment, "treatment");
      outcomes.forEach(outcome -> refuseUse(term, outcome, "outcome"));
    }
    Stream.of(outcomes, group, scores)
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
    return Stream.of(
            outcomes,
            List.of(treatment),
            covariates,
            outcomeCovariates,
            scores,
            trimColumn,
            group,
            ids)
        .flatMap(List::stream)
        .toList();
  }

  /** The columns that are read as labels. */
  Set<Integer> labelColumns() {
    return Stream.of(List.of(treatment), group, ids, declared)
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
