package io.tailtrim.diagnostic;

import io.tailtrim.estimator.Comparison;
import io.tailtrim.estimator.Estimation;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.estimator.TailTrimming;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Tails;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.View;
import io.tailtrim.tail.Trim;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The tails of Z as the first tail-trimming estimator sees them.
 *
 * @param tails null where no such estimator was asked for
 */
public record TailCheck(Tails tails, RowScores scores, List<String> notes) {
  private static final int HILL_POINTS = 200;
  private static final int TRIM_POINTS = 20;

  /** The result lists no more than the given number of the trimmed rows. */
  public static Pass<TailCheck> of(Comparison comparison, EstimatorList list, int mostListed) {
    View view = comparison.rows().view();
    TailCheck none =
        new TailCheck(null, new RowScores(view, comparison.z(), null, new long[0]), List.of());
    List<Estimator> trimming = list.onTails(comparison.context().settings());
    if (trimming.isEmpty()) {
      return Pass.of(none);
    }
    TailTrimming tails = comparison.tails(trimming.get(0) == Estimator.BIAS_CORRECTED_CENTERED);
    Layout layout = comparison.context().weighting().layout();
    int arm = comparison.arm();
    return tails
        .found()
        .then(
            found -> {
              Trim trim = found.trimmed().trim();
              return comparison
                  .rows()
                  .fold(() -> new DroppedRows(trim, arm))
                  .map(dropped -> foundAgain(dropped, found))
                  .map(
                      rows ->
                          new TailCheck(
                              new Tails(
                                  trimming.get(0).label(),
                                  hill(found),
                                  trimCurve(found),
                                  rows.stream()
                                      .limit(mostListed)
                                      .map(row -> describe(row, layout))
                                      .toList()),
                              new RowScores(
                                  view,
                                  tails.z(),
                                  trim,
                                  rows.stream()
                                      .mapToLong(DroppedRows.Dropped::position)
                                      .sorted()
                                      .toArray()),
                              rows.size() <= mostListed
                                  ? List.of()
                                  : List.of(
                                      "Only the "
                                          + mostListed
                                          + " most extreme of the "
                                          + rows.size()
                                          + " trimmed rows are listed; --scores marks them all.")));
            });
  }

  /** The errors rely on a second pass computing each trimmed row's Z to the same last bit. */
  private static List<DroppedRows.Dropped> foundAgain(
      DroppedRows dropped, TailTrimming.Found found) {
    List<DroppedRows.Dropped> rows = dropped.rows(found.slice().mean());
    if (rows.size() != found.trimmed().k()) {
      throw new IllegalStateException("Two passes gave one row different scores.");
    }
    return rows;
  }

  private static List<Tails.HillPoint> hill(TailTrimming.Found found) {
    int depth = found.slice().depth();
    int stride = 1 + depth / HILL_POINTS;
    return IntStream.iterate(2, m -> m <= depth, m -> m + stride)
        .mapToObj(found.model()::hillPoint)
        .filter(point -> point.leftIndex() != null || point.rightIndex() != null)
        .toList();
  }

  private static List<Tails.TrimPoint> trimCurve(TailTrimming.Found found) {
    int chosen = found.trimmed().k();
    int last =
        (int)
            Math.min(
                Math.max(TRIM_POINTS, 2L * chosen),
                Math.min(found.slice().depth(), found.slice().rows() - 1));
    int stride = Math.max(1, last / TRIM_POINTS);
    return IntStream.rangeClosed(1, last)
        .filter(k -> k == chosen || (k - 1) % stride == 0)
        .mapToObj(found::withTrim)
        .map(
            at ->
                new Tails.TrimPoint(
                    at.trimmed().k(), at.trimmed().mean(), at.trimmed().mean() + at.correction()))
        .toList();
  }

  private static Tails.TrimmedRow describe(DroppedRows.Dropped row, Layout layout) {
    Map<String, String> ids = new LinkedHashMap<>();
    for (int c = 0; c < row.ids().length; c++) {
      ids.put(layout.ids().get(c), row.ids()[c]);
    }
    return new Tails.TrimmedRow(ids, row.treated(), row.outcome(), row.propensity(), row.z());
  }

  /** The warnings alone. */
  public static Pass<List<Warning>> warnings(Comparison comparison, EstimatorList list) {
    List<Boolean> centerings =
        list.onTails(comparison.context().settings()).stream()
            .map(e -> e == Estimator.BIAS_CORRECTED_CENTERED)
            .distinct()
            .toList();
    Pass<Optional<Warning>> noModel =
        Pass.all(
                centerings.stream()
                    .map(
                        centered ->
                            comparison
                                .tails(centered)
                                .found()
                                .map(found -> noModel(found, centered, centerings)))
                    .toList())
            .map(all -> all.stream().flatMap(Optional::stream).findFirst());
    return Checks.among(
        noModel,
        !centerings.contains(false)
            ? Pass.of(Optional.empty())
            : new Estimation(Estimator.BIAS_CORRECTED, comparison, false)
                .estimate()
                .and(
                    new Estimation(Estimator.BIAS_CORRECTED_CENTERED, comparison, false).estimate(),
                    TailCheck::origin));
  }

  private static Optional<Warning> noModel(
      TailTrimming.Found found, boolean centered, List<Boolean> centerings) {
    String whose =
        centered == centerings.get(0)
            ? ""
            : centered ? " for the centred outcome" : " for the uncentred outcome";
    return found.best().isPresent()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.NO_TAIL_MODEL,
                found.whyNoModel()
                    + " So the bias of trimming was not corrected"
                    + whose
                    + ". Another --tail-range may help."));
  }

  private static Optional<Warning> origin(Estimate plain, Estimate centered) {
    if (plain.estimate() == null
        || centered.estimate() == null
        || Math.abs(plain.estimate() - centered.estimate()) <= centered.stdError()) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            Warning.Code.OUTCOME_ORIGIN,
            "Measuring the outcome from its mean moves bias-corrected from "
                + Listing.number(plain.estimate(), 4)
                + " to "
                + Listing.number(centered.estimate(), 4)
                + ", by more than the standard error. Prefer bias-corrected-centered to it, which does not depend on where the outcome's zero is."));
  }
}
