package io.tailtrim.analysis;

import io.tailtrim.DataException;
import io.tailtrim.diagnostic.RowScores;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.family.Figure;
import io.tailtrim.family.subgroup.SubgroupEffect;
import io.tailtrim.family.subgroup.SubgroupPart;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Adaptation;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Sample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits, estimates and checks the slices of a sample, as many as fit in the same passes.
 *
 * @param adapted null until the screen's choices have been carried out
 * @param kept what an earlier analyst of these rows found, and where this one leaves what it finds.
 *     It is used only where all the slices fit in one batch, which bounds its size
 */
public record Analyst(
    Sample sample,
    Census census,
    Layout layout,
    Settings settings,
    Solver solver,
    Adapted adapted,
    NamedWork kept) {
  /**
   * The columns that were learned for the adaptive estimators alone, and which of them each slice
   * uses.
   */
  public record Adapted(PredictionColumns columns, Function<Slice, ModelChoice> choices) {}

  public Analyst(Sample sample, Census census, Layout layout, Settings settings, Solver solver) {
    this(sample, census, layout, settings, solver, null, new NamedWork());
  }

  /**
   * An analysis; the rest is null if it failed.
   *
   * @param profile of the rows that the propensity was fitted to
   * @param part what a comparison of subgroups needs, or null
   */
  public record Analysed(
      Analysis analysis,
      Propensity propensity,
      Profile profile,
      RowScores scores,
      ModelChoice choice,
      SubgroupPart part)
      implements Workflow.Product {
    public SubgroupEffect subgroup() {
      return new SubgroupEffect(analysis, part);
    }
  }

  /** The estimates and the warnings that bear on them, without the tables behind those. */
  public record Brief(
      List<Estimate> estimates,
      List<Warning> warnings,
      Recommendation recommended,
      ModelChoice choice,
      Adaptation adaptation)
      implements Workflow.Product {}

  /** What a simulation scores. */
  public record Simulated(Brief brief, List<Figure> figures) implements Workflow.Product {
    @Override
    public ModelChoice choice() {
      return brief.choice();
    }
  }

  /**
   * Refuses a study whose results the driver could not hold, for a caller with costly work ahead.
   */
  public static void checkHeap(Census census, Layout layout, Settings settings) {
    List<Slice> slices = new ArrayList<>();
    for (String group : census.groups()) {
      for (int outcome = 0; outcome < layout.outcomes().size(); outcome++) {
        slices.add(new Slice(group, outcome));
      }
    }
    Workload.checkHeap(slices, census, layout, settings, Runtime.getRuntime().maxMemory());
  }

  /**
   * One analysis for each account and arm but the control. One that the data cannot support carries
   * its reason.
   */
  public List<Analysed> analyse(List<SliceAccount> accounts) {
    return analyse(accounts, Families.ALL);
  }

  List<Analysed> analyse(List<SliceAccount> accounts, Families families) {
    EstimatorList list = EstimatorList.of(settings);
    Workload workload =
        new Workload(accounts, census, layout, settings, Runtime.getRuntime().maxMemory());
    List<Analysed> all = new ArrayList<>();
    for (Workload.Batch batch : workload.batches()) {
      Shared shared = new Shared(list, workload.batches().size() == 1 ? kept : new NamedWork());
      List<Pass<Analysed>> analyses = new ArrayList<>();
      for (SliceAccount account : batch.accounts()) {
        analyses.addAll(
            examine(
                shared,
                account,
                (examination, heading) ->
                    examination.analysis(heading, workload.mostListed(), families),
                (heading, refusal) ->
                    new Analysed(
                        heading.failed(refusal.getMessage()), null, null, null, null, null)));
      }
      all.addAll(Pass.all(analyses).run(sample, batch.bytes()));
    }
    return all;
  }

  /** The account of a simulated sample, which has one outcome and no subgroups. */
  public static SliceAccount wholeSample(long rows) {
    return new SliceAccount(
        new Slice(null, 0),
        new RowCounts(rows, rows, 0, Map.of(), null, null, null, null, null, null),
        new Analysis.Arms(null, null, null),
        List.of(),
        List.of());
  }

  /** What a simulation needs of its one slice, for each arm but the control. */
  public List<Simulated> simulate(EstimatorList list, SliceAccount account, Families families) {
    return Pass.all(
            this.<Simulated>examine(
                new Shared(list, kept),
                account,
                (examination, heading) -> examination.simulated(families),
                (heading, refusal) -> {
                  throw refusal;
                }))
        .run(sample);
  }

  /** The fits and screens that the slices of one batch share. */
  private final class Shared {
    private record Key(String group, PredictionColumns.Models learned) {}

    private final EstimatorList list;
    private final NamedWork named;
    private final Screener screener = new Screener();
    private final Map<Key, SubgroupFits> fits = new HashMap<>();

    Shared(EstimatorList list, NamedWork named) {
      this.named = named;
      this.list = list;
    }

    /** A subgroup's fits, with these models taken from the adaptive estimators' own columns. */
    SubgroupFits fits(String group, PredictionColumns.Models learned) {
      return fits.computeIfAbsent(
          new Key(group, learned),
          key ->
              learned.any()
                  ? new SubgroupFits(
                      census,
                      layout.withLearned(adapted.columns()),
                      settings,
                      solver,
                      list,
                      group,
                      learned)
                  : new SubgroupFits(
                      census,
                      layout,
                      settings,
                      solver,
                      list,
                      group,
                      layout.learned() == null
                          ? PredictionColumns.Models.NEITHER
                          : new PredictionColumns.Models(
                              !layout.learned().full().logOdds().isEmpty(), true)));
    }
  }

  private <T> List<Pass<T>> examine(
      Shared shared,
      SliceAccount account,
      BiFunction<Examination, Heading, Pass<T>> work,
      BiFunction<Heading, DataException, T> failure) {
    int outcome = account.slice().outcome();
    String group = account.slice().group();
    SubgroupFits subgroup = shared.fits(group, PredictionColumns.Models.NEITHER);
    Arms usable = subgroup.arms(outcome);
    Pass<SubgroupFits.Prepared> prepared = shared.named.prepared(account.slice(), subgroup);
    Optional<ModelChoice> made =
        Optional.ofNullable(adapted).map(own -> own.choices().apply(account.slice()));
    Pass<ModelChoice> choice =
        made.map(Pass::of)
            .orElseGet(
                () ->
                    prepared
                        .then(shared.screener::screen)
                        .map(screening -> new ModelChoice(screening, null, null)));
    PredictionColumns.Models learned =
        made.map(ModelChoice::learned).orElse(PredictionColumns.Models.NEITHER);
    Pass<SubgroupFits.Prepared> chosen =
        learned.any() ? Pass.later(() -> shared.fits(group, learned).prepare(outcome)) : prepared;
    return IntStream.range(1, layout.arms().size())
        .mapToObj(
            arm -> {
              Heading heading = Heading.of(account, layout, census, arm, usable);
              int position = usable.keys().indexOf(layout.arms().keys().get(arm));
              return Pass.later(
                      () -> {
                        heading
                            .refusal()
                            .ifPresent(
                                reason -> {
                                  throw new DataException(reason);
                                });
                        return shared
                            .named
                            .ofArm(account.slice(), position)
                            .then(
                                named ->
                                    work.apply(
                                        new Examination(named, shared.list, chosen, choice),
                                        heading));
                      })
                  .orElse(refusal -> failure.apply(heading, refusal));
            })
        .toList();
  }
}
