package io.tailtrim.diagnostic;

import io.tailtrim.linalg.Moments;
import io.tailtrim.outcome.Observation;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The levels, and the stretches of numbers, in which an arm has rows but no outcomes. Weights let
 * rows that have an outcome stand in for similar rows that lack it, and these rows have nobody.
 *
 * <p>The fitted chance of having an outcome does not show them all: it is additive, so it stays
 * well above 0 where only one arm lacks the outcomes, or where the stretch is in the middle.
 *
 * @param all of the rows, whether or not they have the outcome
 * @param seen of those that have it
 */
public record UnseenOutcomes(Layout layout, Profile all, Profile seen, List<Gap> gaps) {
  /** For rows that all have the outcome. */
  public static final UnseenOutcomes NONE = new UnseenOutcomes(null, null, null, List.of());

  /** Rows hardly move an arm's mean while they are below this share of the arm. */
  private static final double FEW = 0.01;

  /** How often outcomes that are lost wholly at random may leave a gap that is reported. */
  private static final double BY_CHANCE = 0.01;

  /**
   * So many rows of an arm, none of which has the outcome.
   *
   * @param variable {@link Layout.Variable#ARM} where no one covariate marks the rows
   * @param where a condition on the variable, such as "area = west"
   */
  public record Gap(Layout.Variable variable, String where, int arm, long rows) {}

  /** Looks among rows of which some lack the outcome. */
  public static Pass<UnseenOutcomes> of(Rows rows, Layout layout, int outcome) {
    return rows.having(outcome)
        .map(seen -> new UnseenOutcomes(layout, rows.profile(), seen.profile(), List.of()))
        .then(search -> search.find(rows, outcome));
  }

  /** Where no one covariate shows a large gap, the fitted chance may show one that several make. */
  public Pass<UnseenOutcomes> orInCombination(Rows rows, Observation observation) {
    if (isGrave()) {
      return Pass.of(this);
    }
    List<Pass<List<Gap>>> found = new ArrayList<>(List.of(Pass.of(gaps)));
    for (int a = 0; a < all.arms(); a++) {
      int arm = a;
      Tile.Derived<double[]> rare = tile -> tile.arm() == arm ? observation.rarelySeen(tile) : null;
      found.add(
          rows.sum(rare)
              .map(Math::round)
              .and(
                  rows.sum(
                      tile ->
                          tile.arm() == arm
                              ? tile.times(tile.get(rare), observation.seen(tile))
                              : null),
                  (count, withOutcome) ->
                      withOutcome == 0
                              && count >= FEW * all.rows(arm)
                              && isBeyondChance(count, arm, 1)
                          ? List.of(
                              new Gap(
                                  Layout.Variable.ARM,
                                  "a combination of the covariates all but rules one out",
                                  arm,
                                  count))
                          : List.of()));
    }
    return with(found);
  }

  private Pass<UnseenOutcomes> find(Rows rows, int outcome) {
    List<Layout.Variable> variables = layout.inputs(layout.explanatory());
    List<Pass<List<Gap>>> found = new ArrayList<>();
    for (Layout.Variable variable : variables) {
      for (int arm = 0; arm < all.arms(); arm++) {
        found.add(
            variable.categorical()
                ? Pass.of(atLevels(variable, arm))
                : inStretches(rows, outcome, variable, arm, variables.size()));
      }
    }
    return with(found);
  }

  private Pass<UnseenOutcomes> with(List<Pass<List<Gap>>> found) {
    return Pass.all(found)
        .map(
            lists ->
                new UnseenOutcomes(
                    layout, all, seen, lists.stream().flatMap(List::stream).toList()));
  }

  /**
   * A level with no outcome in any arm always counts. Otherwise the other arms tell how often its
   * outcomes are seen, and a few rows may lack theirs by chance.
   */
  private List<Gap> atLevels(Layout.Variable variable, int arm) {
    int column = variable.column();
    List<String> levels = all.levels(column);
    List<Gap> found = new ArrayList<>();
    for (String level : levels) {
      long rows = all.rowsAt(column, level, arm);
      if (rows > 0
          && seen.rowsAt(column, level, arm) == 0
          && (seen.rowsAt(column, level) == 0 || isBeyondChance(rows, arm, levels.size()))) {
        found.add(new Gap(variable, layout.name(variable) + " = " + level, arm, rows));
      }
    }
    return found;
  }

  /** Between any two rows that have an outcome there is a stretch, so only a large one counts. */
  private Pass<List<Gap>> inStretches(
      Rows rows, int outcome, Layout.Variable variable, int arm, int variables) {
    int column = variable.column();
    Moments values = seen.number(column, arm);
    double places = (double) variables * (values.varies() ? seen.rows(arm) : 1);
    return rows.fold(() -> new Stretches(outcome, arm, column, values))
        .map(
            stretches ->
                stretches.found().stream()
                    .filter(one -> one.rows() >= FEW * all.rows(arm))
                    .filter(one -> isBeyondChance(one.rows(), arm, places))
                    .map(one -> new Gap(variable, where(variable, one), arm, one.rows()))
                    .toList());
  }

  private String where(Layout.Variable variable, Stretches.Stretch stretch) {
    return layout.name(variable)
        + (stretch.low() == stretch.high()
            ? " = " + Listing.exact(stretch.low())
            : " from "
                + Listing.number(stretch.low(), 4)
                + " to "
                + Listing.number(stretch.high(), 4));
  }

  /** Whether so many rows would hardly all lack the outcome, in any of so many places. */
  private boolean isBeyondChance(long rows, int arm, double places) {
    return places * Math.pow(lacking(arm), (double) rows) < BY_CHANCE;
  }

  private double lacking(int arm) {
    return 1 - (double) seen.rows(arm) / all.rows(arm);
  }

  /** Whether the gaps of some variable hold enough of an arm to bias an estimator that weights. */
  public boolean isGrave() {
    return gaps.stream()
        .collect(
            Collectors.groupingBy(
                gap -> Map.entry(gap.variable(), gap.arm()), Collectors.summingLong(Gap::rows)))
        .entrySet()
        .stream()
        .anyMatch(sum -> sum.getValue() >= FEW * all.rows(sum.getKey().getValue()));
  }

  /** Where the gaps are grave, the rows are as good as dropped, which is a warning of its own. */
  public List<Warning> warnings() {
    if (gaps.isEmpty()) {
      return List.of();
    }
    String finding = "No outcome was seen where " + places() + ".";
    String wayOut = " Merge those levels with others, or leave the rows out with --where.";
    if (!isGrave()) {
      return List.of(
          new Warning(
              Warning.Code.UNSEEN_OUTCOMES,
              finding + " Weighting cannot stand in for these few rows." + wayOut,
              true));
    }
    return List.of(
        new Warning(
            Warning.Code.UNSEEN_OUTCOMES,
            finding
                + " No weight can stand in for these rows, so the estimators that only weight are biased, and none of them is quoted."
                + " Those that model the outcome extrapolate to them, and their intervals may not allow for that."
                + wayOut
                + " If the outcomes are missing because follow-up ended, note that --missing-outcomes weight does not handle censoring."),
        new Warning(
            Warning.Code.MISSING_ROWS,
            Listing.percent(1 - (double) seen.rows() / all.rows())
                + " of the rows have no outcome, and weighting does not make up for them all. Fill in the values, or"
                + " leave out with --where the kinds of rows that have none."));
  }

  /** Each place once with its arms, the largest first. */
  private String places() {
    return Listing.of(
        gaps.stream()
            .sorted(Comparator.comparingLong(Gap::rows).reversed())
            .collect(Collectors.groupingBy(Gap::where, LinkedHashMap::new, Collectors.toList()))
            .entrySet()
            .stream()
            .map(place -> place.getKey() + " (" + who(place.getValue()) + ")")
            .toList());
  }

  private String who(List<Gap> atOnePlace) {
    String rows = Listing.rows(atOnePlace.stream().mapToLong(Gap::rows).sum());
    if (atOnePlace.size() == all.arms()) {
      return rows;
    } else if (all.arms() == 2) {
      return rows + (atOnePlace.get(0).arm() == 0 ? " of the controls" : " of the treated");
    }
    return rows
        + " in "
        + Listing.quoted(
            atOnePlace.stream().map(gap -> layout.arms().labels().get(gap.arm())).toList());
  }
}
