package io.tailtrim.input.check;

import io.tailtrim.input.Fields;
import io.tailtrim.input.TreatmentValues;
import io.tailtrim.input.load.LoadTally;
import io.tailtrim.result.Listing;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.RowLoss;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Slice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What became of the rows of one subgroup, for one outcome. */
final class RowAccount {
  static final double MANY_MISSING = 0.05;
  private static final double MANY_MISSING_IN_ARM = 0.1;

  private final Fields fields;
  private final Arms arms;
  private final Slice slice;
  private final LoadTally.OfGroup group;
  private final LoadTally.OfArm all = new LoadTally.OfArm();
  private final List<LoadTally.OfArm> byArm;

  RowAccount(Fields fields, Arms arms, Slice slice, LoadTally.OfGroup group) {
    this.fields = fields;
    this.arms = arms;
    this.slice = slice;
    this.group = group;
    byArm = arms.keys().stream().map(key -> new LoadTally.OfArm()).toList();
    TreatmentValues values = TreatmentValues.of(fields);
    group.arms.forEach(
        (label, counts) -> {
          all.merge(counts);
          if (label != null) {
            byArm.get(arms.keys().indexOf(values.key(label))).merge(counts);
          }
        });
  }

  RowCounts counts() {
    Map<String, Long> dropped = new LinkedHashMap<>();
    armNumbers()
        .filter(arm -> dropped(byArm.get(arm)) > 0)
        .forEach(arm -> dropped.put(arms.labels().get(arm), dropped(byArm.get(arm))));
    return new RowCounts(
        group.read(),
        used(all),
        used(byArm.get(1)),
        causes(),
        used(byArm.get(0)),
        null,
        fields.weights() == null ? null : Long.valueOf(group.zeroWeight),
        fields.weightsForOutcomes() ? Long.valueOf(unseen(all)) : null,
        dropped,
        filled());
  }

  /** Why these rows cannot be analysed, where the cause is in the rows that were left out. */
  Optional<String> refusal() {
    if (all.read == 0) {
      return Optional.of(weightless(fields));
    } else if (seen(all) == 0) {
      return Optional.of(
          "No rows are left: each lacks a value, in "
              + RowLoss.columns(byColumn(all.missing::get))
              + ". "
              + remedy());
    }
    // A subgroup can do without one arm of several.
    boolean canGoOn =
        slice.group() != null
            && seen(byArm.get(0)) > 0
            && byArm.stream().filter(arm -> seen(arm) > 0).count() > 1;
    return armNumbers()
        .filter(arm -> !canGoOn && byArm.get(arm).read > 0 && seen(byArm.get(arm)) == 0)
        .mapToObj(this::emptied)
        .findFirst();
  }

  static String weightless(Fields fields) {
    return "No rows are left: --weights \"" + fields.weights().name() + "\" is 0 in each.";
  }

  private String emptied(int arm) {
    LoadTally.OfArm rows = byArm.get(arm);
    Map<String, Long> missing = byColumn(rows.missing::get);
    List<String> throughout =
        missing.keySet().stream().filter(column -> missing.get(column) == rows.read).toList();
    String cause =
        throughout.isEmpty()
            ? "a value, in " + RowLoss.columns(missing)
            : Listing.quoted(throughout);
    return "No rows are left in %s: each of its %s lacks %s. Fill in the values, or do without what only the other rows have."
        .formatted(name(arm), Listing.rows(rows.read), cause);
  }

  Optional<Warning> warning() {
    List<String> shares =
        armNumbers()
            .filter(arm -> byArm.get(arm).read > 0)
            .boxed()
            .sorted((one, other) -> Double.compare(lost(byArm.get(other)), lost(byArm.get(one))))
            .map(arm -> Listing.percent(lost(byArm.get(arm))) + " of " + name(arm))
            .toList();
    if (!(lost(all) > MANY_MISSING)
        && byArm.stream().noneMatch(arm -> lost(arm) > MANY_MISSING_IN_ARM)) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            Warning.Code.MISSING_ROWS,
            "%s of the rows (%s of %s) were dropped for a missing value, in %s. They are %s. An estimate describes the complete rows only. Fill in the values, or keep the rows: --missing indicate is for missing covariates, and --missing-outcomes weight for missing outcomes, though it does not handle censoring."
                .formatted(
                    Listing.percent(lost(all)),
                    String.format(Locale.ROOT, "%,d", dropped(all)),
                    String.format(Locale.ROOT, "%,d", all.read),
                    RowLoss.columns(causes()),
                    Listing.of(shares))));
  }

  private String remedy() {
    return new RowLoss(counts(), fields.outcomes().get(slice.outcome()).source())
        .remedy(fields.settings());
  }

  Optional<String> note() {
    return Optional.of(filled())
        .filter(filled -> !filled.isEmpty())
        .map(
            filled ->
                "--missing indicate kept the rows that lack "
                    + RowLoss.columns(filled)
                    + ". This assumes that a value which is missing did not bear on the treatment.");
  }

  /** The columns whose gaps drop rows. */
  private Map<String, Long> causes() {
    Map<String, Long> causes = byColumn(all.missing::get);
    if (fields.weightsForOutcomes()) {
      causes.remove(fields.outcomes().get(slice.outcome()).source());
    }
    return causes;
  }

  private Map<String, Long> filled() {
    return byColumn(
        column ->
            all.filled.containsKey(column)
                ? Long.valueOf(all.filled.get(column)[slice.outcome()])
                : null);
  }

  private IntStream armNumbers() {
    return IntStream.range(0, arms.size());
  }

  private String name(int arm) {
    return "the arm " + fields.treatment().name() + " = \"" + arms.labels().get(arm) + "\"";
  }

  private long unseen(LoadTally.OfArm rows) {
    return rows.unseen.getOrDefault(slice.outcome(), 0L);
  }

  private long seen(LoadTally.OfArm rows) {
    return rows.read - rows.unusable - unseen(rows);
  }

  private long used(LoadTally.OfArm rows) {
    return fields.weightsForOutcomes() ? rows.read - rows.unusable : seen(rows);
  }

  private long dropped(LoadTally.OfArm rows) {
    return rows.read - used(rows);
  }

  private double lost(LoadTally.OfArm rows) {
    return (double) dropped(rows) / rows.read;
  }

  /** The counts that are positive, for this outcome's columns in the study's order. */
  private Map<String, Long> byColumn(Function<String, Long> count) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (String column : fields.sources(slice.outcome())) {
      Optional.ofNullable(count.apply(column))
          .filter(rows -> rows > 0)
          .ifPresent(rows -> counts.put(column, rows));
    }
    return counts;
  }
}
