package io.tailtrim.analysis;

import io.tailtrim.result.Analysis;
import io.tailtrim.result.Listing;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.RowLoss;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Rows;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which analysis this is, and what is known of it before any fit.
 *
 * @param treated the rows with the outcome in the arm that is compared
 * @param controls those among the controls
 */
record Heading(
    SliceAccount account,
    String outcome,
    Analysis.Arms treatment,
    long treated,
    long controls,
    List<String> notes) {
  /**
   * @param usable the arms that have enough rows to take part
   */
  static Heading of(SliceAccount account, Layout layout, Census census, int arm, Arms usable) {
    Arms arms = layout.arms();
    List<String> tooSmall =
        IntStream.range(0, arms.size())
            .filter(
                a ->
                    !usable.keys().contains(arms.keys().get(a))
                        && a != arm
                        && a != 0
                        && census.outcome(account.slice(), arms.keys().get(a)).rows() > 0)
            .mapToObj(arms.labels()::get)
            .toList();
    return new Heading(
        account,
        layout.outcomes().get(account.slice().outcome()),
        arms.size() == 2
            ? account.arms()
            : new Analysis.Arms(
                account.arms().column(), arms.labels().get(arm), arms.labels().get(0)),
        census.outcome(account.slice(), arms.keys().get(arm)).rows(),
        census.outcome(account.slice(), arms.keys().get(0)).rows(),
        Stream.concat(
                account.notes().stream(),
                tooSmall.isEmpty()
                    ? Stream.empty()
                    : Stream.of(
                        "Left out, because each has a single row here: the arms "
                            + Listing.quoted(tooSmall)
                            + "."))
            .toList());
  }

  String group() {
    return account.slice().group();
  }

  /** Why the two arms cannot be compared, if they cannot. */
  Optional<String> refusal() {
    long fewest = Math.min(treated, controls);
    if (account.refusal() != null || fewest >= SubgroupFits.LEAST_ROWS_IN_ARM) {
      return Optional.ofNullable(account.refusal());
    }
    return Optional.of(
        account.rows().used() == 0
            ? "No row has a value in every column that the study uses."
            : (fewest == 0
                    ? treated + controls == 0 ? "Neither arm has rows" : "Only one arm has rows"
                    : "One arm has a single row")
                + " ("
                + treated
                + " treated, "
                + controls
                + " controls), and each needs at least "
                + SubgroupFits.LEAST_ROWS_IN_ARM
                + ".");
  }

  /**
   * @param clusters null for independent rows
   */
  RowCounts rows(Rows used, int arm, Long clusters) {
    return rows(used.count(), used.profile().rows(arm), used.profile().rows(0), clusters);
  }

  private RowCounts rows(long used, long inArm, long inControl, Long clusters) {
    RowCounts read = account.rows();
    return new RowCounts(
        read.read(),
        used,
        inArm,
        read.missing(),
        inControl,
        clusters,
        read.zeroWeight(),
        read.unseenOutcomes(),
        read.droppedByArm(),
        read.filled());
  }

  /** These and the input's, in order of how much they matter. Losing most rows comes first. */
  List<Warning> warnings(Stream<Warning> found) {
    return Stream.concat(found, account.warnings().stream())
        .sorted(
            Comparator.comparing(
                    (Warning w) -> w.code() != Warning.Code.MISSING_ROWS || !loss().isMost())
                .thenComparing(Warning.ORDER))
        .toList();
  }

  private RowLoss loss() {
    return new RowLoss(account.rows(), outcome);
  }

  /** Dropped rows are a common cause of a refusal, so it counts them unless it is about them. */
  private String withDroppedRows(String reason) {
    if (loss().lost() == 0 || reason.startsWith("No rows are left")) {
      return reason;
    }
    // The warning on these columns also has the options that keep the rows.
    return reason
        + " "
        + account.warnings().stream()
            .filter(warning -> warning.code() == Warning.Code.MISSING_ROWS)
            .map(Warning::message)
            .filter(message -> message.contains(RowLoss.columns(account.rows().missing())))
            .findFirst()
            .orElse(loss().count() + " Those were dropped.");
  }

  Analysis failed(String cause) {
    String reason = withDroppedRows(cause);
    return new Analysis(
        outcome,
        group(),
        reason,
        rows(account.rows().used(), treated, controls, null),
        treatment,
        null,
        List.of(),
        List.of(),
        null,
        null,
        List.of(),
        warnings(Stream.of(new Warning(Warning.Code.NOT_ESTIMATED, reason))),
        notes,
        treatment.treated(),
        null,
        null,
        null,
        null,
        List.of(),
        null);
  }
}
