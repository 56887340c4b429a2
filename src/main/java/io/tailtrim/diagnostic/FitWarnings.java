package io.tailtrim.diagnostic;

import io.tailtrim.propensity.Exclusions;
import io.tailtrim.propensity.MaximumLikelihood;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Tilt;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.FarValues;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the analyst must know of how the models were fitted. */
public final class FitWarnings {
  /** Rows without a counterpart hardly move an average while they are below this share. */
  private static final double FEW = 0.01;

  private static final int RANGES_NAMED = 3;

  private FitWarnings() {}

  public static Optional<Warning> droppedTerms(
      Layout layout, List<String> ofPropensity, List<String> ofOutcome) {
    List<String> parts = new ArrayList<>();
    if (!ofPropensity.isEmpty()) {
      parts.add("Left out of the propensity model: " + dropped(layout, ofPropensity) + ".");
    }
    if (!ofOutcome.isEmpty()) {
      parts.add("Left out of the outcome model: " + dropped(layout, ofOutcome) + ".");
    }
    return Checks.when(
        !parts.isEmpty(),
        Warning.Code.DROPPED_TERMS,
        () ->
            String.join(" ", parts)
                + " The estimate is the one without them; remove them if that is as expected.");
  }

  /** Each entry is a column's name, and then the reason in brackets. */
  private static String dropped(Layout layout, List<String> entries) {
    return Listing.of(
        entries.stream()
            .map(
                entry -> {
                  String name = entry.substring(0, entry.lastIndexOf(" ("));
                  return Terms.Term.asPart(name, layout.subject(name))
                      + entry.substring(name.length());
                })
            .distinct()
            .toList());
  }

  public static Pass<Optional<Warning>> separation(
      Rows rows, Layout layout, MaximumLikelihood model) {
    Set<String> findings = new LinkedHashSet<>();
    Set<String> named = new HashSet<>();
    for (Exclusions.Rule rule : model.separation().exclusions().rules()) {
      if (rule instanceof Exclusions.AtLevels levels) {
        levels
            .ruledOut()
            .forEach(
                (level, arms) -> {
                  String name = Terms.Term.of(layout, rule.variable(), level).name();
                  if (named.add(name)) {
                    findings.add(
                        name
                            + " ("
                            + describe(
                                rows.profile(),
                                layout.arms(),
                                rule.variable().column(),
                                level,
                                arms)
                            + ")");
                  }
                });
      }
    }
    List<Terms.Term> terms =
        model.separating().stream().filter(term -> !named.contains(term.name())).toList();
    List<String> others = terms.stream().map(Terms.Term::subject).distinct().toList();
    if (findings.isEmpty() && others.isEmpty()) {
      return Pass.of(Optional.empty());
    }
    Propensity propensity = model.fitted();
    Tile.Derived<double[]> marks =
        tile -> tile.marks(tile.get(new Tilt.Balanced(propensity)), t -> t == 0);
    List<Layout.Variable> numbers =
        layout.inputs(terms.stream().map(Terms.Term::variable).toList()).stream()
            .filter(variable -> !variable.categorical())
            .toList();
    return rows.sum(marks)
        .map(Math::round)
        .and(
            new OneArmRanges(rows, layout, marks).of(numbers),
            (certain, ranges) -> {
              if (!others.isEmpty()) {
                findings.add(
                    Listing.of(others)
                        + " ("
                        + Listing.rows(certain)
                        + (rows.arms() == 2 ? " certain of their arm)" : " in all)"));
              }
              boolean slight = certain < FEW * rows.count();
              String list = Listing.of(List.copyOf(findings));
              return Optional.of(
                  new Warning(
                      Warning.Code.SEPARATION,
                      (slight
                              ? Listing.rows(certain)
                                  + " of rare kinds could not have been in "
                                  + (rows.arms() == 2 ? "the other arm. " : "every arm. ")
                              : "")
                          + ranges.stream()
                              .limit(RANGES_NAMED)
                              .map(range -> range + " ")
                              .collect(Collectors.joining())
                          + (rows.arms() == 2
                              ? "Seen in one arm only: "
                                  + list
                                  + ". These rows stay in with weight 1, but have no counterpart in the other arm."
                              : "Not seen in every arm: "
                                  + list
                                  + ". These rows stay in, but have no counterpart in those arms.")
                          + " Merge rare levels, or leave the rows out with --where.",
                      slight));
            });
  }

  private static String describe(
      Profile profile, Arms arms, int column, String level, int ruledOut) {
    String rows = Listing.rows(profile.rowsAt(column, level));
    if (IntStream.range(0, arms.size())
        .anyMatch(arm -> (ruledOut >>> arm & 1) == 1 && profile.rowsAt(column, level, arm) > 0)) {
      return "once the others are set aside";
    }
    return arms.size() == 2
        ? rows + ", all " + (ruledOut == 1 ? "treated" : "controls")
        : rows
            + ", none in "
            + Listing.quoted(
                IntStream.range(0, arms.size())
                    .filter(arm -> (ruledOut >>> arm & 1) == 1)
                    .mapToObj(arms.labels()::get)
                    .toList());
  }

  /** Names the values that look like codes for no value, given each column's. */
  public static Optional<Warning> extremeValues(Map<String, FarValues> byColumn) {
    List<String> findings =
        byColumn.entrySet().stream()
            .filter(entry -> entry.getValue().areSuspect())
            .map(
                entry -> {
                  FarValues values = entry.getValue();
                  return "\""
                      + entry.getKey()
                      + "\" holds "
                      + Listing.exact(values.farthest())
                      + " ("
                      + Listing.rows(values.far().count())
                      + " far out), while its other values run from "
                      + Listing.number(values.bulk().min(), 4)
                      + " to "
                      + Listing.number(values.bulk().max(), 4);
                })
            .toList();
    return Checks.when(
        !findings.isEmpty(),
        Warning.Code.EXTREME_VALUE,
        () ->
            Listing.of(findings)
                + ". Such a value is taken as real, but is usually a code for no value. If so, list it under --missing-values.");
  }
}
