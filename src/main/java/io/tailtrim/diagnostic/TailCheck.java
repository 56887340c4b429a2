package io.tailtrim.diagnostic;

import io.tailtrim.estimator.Context;
import io.tailtrim.estimator.Estimator;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.estimator.TailTrimming;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Tails;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Futures;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Slice;
import io.tailtrim.tail.Trim;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * The tails of Z as the first tail-trimming estimator sees them.
 *
 * @param tails null where no such estimator was asked for
 */
public record TailCheck(Tails tails, RowScores scores, List<Warning> warnings) {
  private static final int HILL_POINTS = 200;
  private static final int TRIM_POINTS = 20;

  public static CompletableFuture<TailCheck> of(Context context, EstimatorList list) {
    Slice slice = context.rows().slice();
    Optional<Estimator> first = list.firstOnTails();
    if (first.isEmpty()) {
      return CompletableFuture.completedFuture(
          new TailCheck(null, new RowScores(slice, context.z(), null, new long[0]), List.of()));
    }
    TailTrimming trimming = context.tails(first.get() == Estimator.BIAS_CORRECTED_CENTERED);
    return trimming
        .found()
        .thenCompose(
            found -> {
              Trim trim = found.trimmed().trim();
              return context
                  .rows()
                  .fold(() -> new DroppedRows(trim))
                  .thenApply(dropped -> foundAgain(dropped, found))
                  .thenApply(
                      rows ->
                          new TailCheck(
                              new Tails(
                                  first.get().label(),
                                  hill(found),
                                  trimCurve(found),
                                  rows.stream()
                                      .map(row -> describe(row, context.layout()))
                                      .toList()),
                              new RowScores(
                                  slice,
                                  trimming.z(),
                                  trim,
                                  rows.stream()
                                      .mapToLong(DroppedRows.Dropped::position)
                                      .sorted()
                                      .toArray()),
                              List.of()));
            })
        .thenCombine(
            warnings(context, list),
            (check, warnings) -> new TailCheck(check.tails(), check.scores(), warnings));
  }

  /** The errors rely on a second pass computing each trimmed row's Z to the same last bit. */
  private static List<DroppedRows.Dropped> foundAgain(
      DroppedRows dropped, TailTrimming.Found found) {
    List<DroppedRows.Dropped> rows = dropped.rows(found.slice().mean());
    if (rows.size() != found.trimmed().k()) {
      throw new IllegalStateException(
          "Two passes gave one row different scores. Give all the executors the same Java and kind of processor.");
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
  public static CompletableFuture<List<Warning>> warnings(Context context, EstimatorList list) {
    List<Boolean> centerings =
        list.estimators().stream()
            .filter(e -> e.needs() == Estimator.Needs.TAILS)
            .map(e -> e == Estimator.BIAS_CORRECTED_CENTERED)
            .distinct()
            .toList();
    List<CompletableFuture<Optional<Warning>>> checks = new ArrayList<>();
    checks.add(
        Futures.all(
                centerings.stream()
                    .map(
                        centered ->
                            context
                                .tails(centered)
                                .found()
                                .thenApply(found -> noModel(found, centered, centerings)))
                    .toList())
            .thenApply(all -> all.stream().flatMap(Optional::stream).findFirst()));
    if (centerings.contains(false)) {
      checks.add(
          Estimator.BIAS_CORRECTED
              .estimate(context)
              .thenCombine(Estimator.BIAS_CORRECTED_CENTERED.estimate(context), TailCheck::origin));
    }
    return Futures.all(checks).thenApply(all -> all.stream().flatMap(Optional::stream).toList());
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
                    + ". Compare aipw-pooled, or try another --tail-range."));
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
                + ", by more than the standard error. Prefer bias-corrected-centered, which does not depend on where the outcome's zero is."));
  }
}
