package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The covariates that predict some rows' arm without error.
 *
 * @param undecided of the rows that they leave a choice, on which the model is fitted
 */
public record Separation(Exclusions exclusions, Profile undecided) {
  private static final int TERMS_NAMED = 8;
  private static final String COMPLETE =
      "Complete separation: the treatment is predicted without error by ";

  /**
   * Setting some rows aside can leave another level in one arm only, so it looks until it finds no
   * more.
   */
  static Pass<Separation> of(Rows rows, Layout layout, List<Layout.Variable> variables) {
    return new Separation(new Exclusions(rows.arms(), List.of()), rows.profile())
        .extend(rows, layout, variables);
  }

  private Pass<Separation> extend(Rows rows, Layout layout, List<Layout.Variable> variables) {
    List<String> splitting =
        variables.stream()
            .distinct()
            .filter(this::splits)
            .map(layout::name)
            .map(layout::subject)
            .distinct()
            .toList();
    if (!splitting.isEmpty()) {
      throw complete(splitting);
    }
    List<Exclusions.Rule> found =
        variables.stream()
            .distinct()
            .flatMap(v -> v.categorical() ? atLevels(v) : beyond(v))
            .filter(rule -> !exclusions.rules().contains(rule))
            .toList();
    if (found.isEmpty()) {
      return Pass.of(this);
    }
    Exclusions wider =
        new Exclusions(
            rows.arms(), Stream.concat(exclusions.rules().stream(), found.stream()).toList());
    return Profile.of(rows, wider::undecided)
        .then(
            rest -> {
              if (rest.smallestArm() == 0) {
                throw complete(
                    wider.rules().stream()
                        .map(rule -> layout.subject(layout.name(rule.variable())))
                        .distinct()
                        .toList());
              }
              return new Separation(wider, rest).extend(rows, layout, variables);
            });
  }

  private Stream<Exclusions.Rule> atLevels(Layout.Variable variable) {
    Map<String, Integer> ruledOut = new TreeMap<>();
    for (String level : undecided.levels(variable.column())) {
      arms()
          .filter(arm -> undecided.rowsAt(variable.column(), level, arm) == 0)
          .forEach(arm -> ruledOut.merge(level, 1 << arm, (a, b) -> a | b));
    }
    return ruledOut.isEmpty()
        ? Stream.empty()
        : Stream.of(new Exclusions.AtLevels(variable, ruledOut));
  }

  /**
   * An arm that ends just where all the others begin, as with an indicator that is never 1 in it.
   */
  private Stream<Exclusions.Rule> beyond(Layout.Variable variable) {
    List<Exclusions.Rule> rules = new ArrayList<>();
    arms()
        .forEach(
            arm -> {
              Moments own = undecided.number(variable.column(), arm);
              Moments others = others(variable, arm);
              if (own.max() <= others.min() && own.max() < others.max()) {
                rules.add(new Exclusions.Beyond(variable, 1, own.max(), arm));
              }
              if (own.min() >= others.max() && own.min() > others.min()) {
                rules.add(new Exclusions.Beyond(variable, -1, own.min(), arm));
              }
            });
    return rules.stream();
  }

  /** Whether the variable alone tells one arm from all the others. */
  private boolean splits(Layout.Variable variable) {
    int column = variable.column();
    if (variable.categorical()) {
      List<String> levels = undecided.levels(column);
      return arms()
          .anyMatch(
              arm ->
                  levels.stream()
                      .allMatch(
                          level ->
                              undecided.rowsAt(column, level, arm) == 0
                                  || undecided.rowsAt(column, level, arm)
                                      == undecided.rowsAt(column, level)));
    }
    return arms()
        .anyMatch(
            arm ->
                undecided.number(column, arm).min() > others(variable, arm).max()
                    || undecided.number(column, arm).max() < others(variable, arm).min());
  }

  private Moments others(Layout.Variable variable, int arm) {
    return arms()
        .filter(a -> a != arm)
        .mapToObj(a -> undecided.number(variable.column(), a))
        .reduce(Moments.EMPTY, Moments::plus);
  }

  private IntStream arms() {
    return IntStream.range(0, undecided.arms());
  }

  /** A likelihood above one half puts every row on its own arm's side, so no maximum exists. */
  static void refuseIfComplete(Propensity.Fitted model, double logLikelihood, Profile profile) {
    double leastWeight =
        profile.weighted() ? profile.weights().min() / profile.weights().mean() : 1;
    if (logLikelihood > -Math.log(2) * leastWeight) {
      double[] coefficients = model.coefficients();
      int size = model.terms().size();
      int[] slopes = IntStream.range(0, coefficients.length).filter(j -> j % size != 0).toArray();
      double largest =
          Arrays.stream(slopes).mapToDouble(j -> Math.abs(coefficients[j])).max().orElse(0);
      throw complete(
          Arrays.stream(slopes)
              .filter(j -> Math.abs(coefficients[j]) >= 0.1 * largest)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> -Math.abs(coefficients[j])))
              .map(j -> model.terms().term(j % size).subject())
              .distinct()
              .limit(TERMS_NAMED)
              .toList());
    }
  }

  static boolean isComplete(DataException refusal) {
    return refusal.getMessage().startsWith(COMPLETE);
  }

  static DataException complete(List<String> names) {
    return new DataException(
        COMPLETE
            + names.stream().map(name -> '"' + name + '"').collect(Collectors.joining(", "))
            + ", so the arms have no comparable rows. Remove any term that records the treatment or follows from it.");
  }
}
