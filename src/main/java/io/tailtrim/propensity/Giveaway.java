package io.tailtrim.propensity;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Moments;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the covariates that give the treatment away, once a fit has been refused for complete
 * separation or has come close to it. Other fits pay nothing for it.
 */
public record Giveaway(Rows rows, Layout layout) {

  /**
   * What one covariate tells of the treatment.
   *
   * @param decides whether it alone tells some arm from all the others
   * @param groups whether its values look like groups, each of which is in one arm as a whole
   */
  private record Suspect(String name, boolean decides, boolean groups) {}

  /**
   * The same fit, with a refusal that says more.
   *
   * @param learned whether the fit is on a learner's log-odds, whose name means nothing to the user
   */
  Pass<Fit> explaining(Pass<Fit> fit, boolean learned) {
    return fit.map(Pass::of)
        .orElse(
            refusal -> {
              if (!Separation.isComplete(refusal)) {
                throw refusal;
              }
              return suspects().then(suspects -> refuse(suspects, learned, refusal));
            })
        .then(Function.identity());
  }

  private List<Layout.Variable> covariates() {
    return layout.inputs(layout.covariates());
  }

  private Pass<Fit> refuse(List<Suspect> suspects, boolean learned, DataException refusal) {
    List<String> deciding = names(suspects, one -> one.decides() || one.groups());
    Pass<DataException> named =
        !learned
            ? Pass.of(refusal)
            : deciding.isEmpty() ? together() : Pass.of(Separation.complete(deciding));
    return named.map(
        found -> {
          throw new DataException(found.getMessage() + advice(suspects));
        });
  }

  private static List<String> names(List<Suspect> suspects, Predicate<Suspect> test) {
    return suspects.stream().filter(test).map(Suspect::name).toList();
  }

  /** No covariate does it alone. A logit names the few that do it together, if a line does. */
  private Pass<DataException> together() {
    DataException ofAll =
        new DataException(
            "Complete separation: the learner predicts the treatment without error from a combination of "
                + Listing.quoted(covariates().stream().map(layout::name).toList())
                + ", so the arms have no comparable rows. Remove any term that records the treatment or follows from it.");
    return Pass.later(
            () -> MaximumLikelihood.fit(rows, layout, covariates(), Link.LOGIT, Solver.NEWTON, 100))
        .map(fitted -> ofAll)
        .orElse(refusal -> Separation.isComplete(refusal) ? refusal : ofAll);
  }

  /** A space and two sentences if the treatment is constant within groups, or else nothing. */
  public Pass<String> adviceOnGroups() {
    return suspects().map(this::advice);
  }

  private Pass<List<Suspect>> suspects() {
    return Pass.all(covariates().stream().map(this::suspect).toList());
  }

  private String advice(List<Suspect> suspects) {
    List<String> grouping = names(suspects, Suspect::groups);
    if (grouping.isEmpty()) {
      return "";
    }
    String name = grouping.get(0);
    return " The treatment is constant within each value of \"%s\". If it was given to whole groups, take that column out of the covariates%s."
        .formatted(name, rows.profile().clustered() ? "" : " and name it in --cluster");
  }

  private Pass<Suspect> suspect(Layout.Variable variable) {
    String name = layout.name(variable);
    int column = variable.column();
    if (variable.categorical()) {
      List<ArmsByValue.Value> levels =
          rows.profile().levels(column).stream().map(level -> atLevel(column, level)).toList();
      return Pass.of(new Suspect(name, isAlone(levels), areGroups(levels)));
    }
    return Pass.all(arms().mapToObj(arm -> hasRangeToItself(column, arm)).toList())
        .and(
            rows.fold(() -> new ArmsByValue(column)).map(ArmsByValue::values),
            (ranges, values) ->
                new Suspect(
                    name,
                    ranges.contains(true) || (repeat(values) && isAlone(values)),
                    areGroups(values)));
  }

  private ArmsByValue.Value atLevel(int column, String level) {
    return new ArmsByValue.Value(
        rows.profile().rowsAt(column, level),
        arms().filter(arm -> rows.profile().rowsAt(column, level, arm) > 0).map(a -> 1 << a).sum());
  }

  /** Whether no row of another arm lies between this arm's least value and its greatest. */
  private Pass<Boolean> hasRangeToItself(int column, int arm) {
    Moments own = rows.profile().number(column, arm);
    return rows.sum(
            tile ->
                tile.arm() == arm
                    ? null
                    : tile.marks(tile.numbers(column, 0, 1), x -> x >= own.min() && x <= own.max()))
        .map(inside -> inside == 0);
  }

  /** Whether some arm shares none of its values with another. */
  private boolean isAlone(Collection<ArmsByValue.Value> values) {
    return arms()
        .anyMatch(
            arm ->
                values.stream().anyMatch(v -> v.arms() == 1 << arm)
                    && values.stream()
                        .allMatch(v -> v.arms() == 1 << arm || (v.arms() >> arm & 1) == 0));
  }

  /** A copy of the treatment, or a dose that is 0 in every control, has one value in some arm. */
  private boolean areGroups(Collection<ArmsByValue.Value> values) {
    return repeat(values)
        && values.stream().allMatch(value -> Integer.bitCount(value.arms()) == 1)
        && arms().allMatch(arm -> values.stream().filter(v -> v.arms() == 1 << arm).count() > 1);
  }

  /** Where most values are in one row, the treatment is constant within them by default. */
  private static boolean repeat(Collection<ArmsByValue.Value> values) {
    return 2 * values.stream().filter(value -> value.rows() > 1).count() > values.size();
  }

  private IntStream arms() {
    return IntStream.range(0, rows.arms());
  }
}
