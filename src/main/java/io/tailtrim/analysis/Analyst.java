package io.tailtrim.analysis;

import io.tailtrim.DataException;
import io.tailtrim.diagnostic.RowScores;
import io.tailtrim.estimator.EstimatorList;
import io.tailtrim.propensity.Propensity;
import io.tailtrim.propensity.Solver;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.RowCounts;
import io.tailtrim.result.Warning;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Profile;
import io.tailtrim.sample.Sample;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Fits, estimates and checks the slices of a sample, as many as fit in the same passes. */
public record Analyst(
    Sample sample, Census census, Layout layout, Settings settings, Solver solver) {
  /**
   * An analysis; the rest is null if it failed.
   *
   * @param profile of the rows that the propensity was fitted to
   */
  public record Analysed(
      Analysis analysis, Propensity propensity, Profile profile, RowScores scores) {}

  /** The estimates and the warnings that bear on them, without the tables behind those. */
  public record Brief(
      List<Estimate> estimates, List<Warning> warnings, Recommendation recommended) {}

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
    EstimatorList list = EstimatorList.of(settings);
    Workload workload =
        new Workload(accounts, census, layout, settings, Runtime.getRuntime().maxMemory());
    List<Analysed> all = new ArrayList<>();
    for (Workload.Batch batch : workload.batches()) {
      Map<String, SubgroupFits> subgroups = new HashMap<>();
      List<Pass<Analysed>> analyses = new ArrayList<>();
      for (SliceAccount account : batch.accounts()) {
        SubgroupFits subgroup =
            subgroups.computeIfAbsent(account.slice().group(), group -> subgroup(group, list));
        analyses.addAll(
            examine(
                subgroup,
                account,
                list,
                (examination, heading) -> examination.analysis(heading, workload.mostListed()),
                (heading, refusal) ->
                    new Analysed(heading.failed(refusal.getMessage()), null, null, null)));
      }
      all.addAll(Pass.all(analyses).run(sample, batch.bytes()));
    }
    return all;
  }

  /** What a simulation needs of its one slice, for each arm but the control. */
  public List<Brief> brief(EstimatorList list) {
    long rows = census.rows();
    SliceAccount account =
        new SliceAccount(
            new Slice(null, 0),
            new RowCounts(rows, rows, 0, Map.of(), null, null, null, null, null, null),
            new Analysis.Arms(null, null, null),
            List.of(),
            List.of());
    return Pass.all(
            this.<Brief>examine(
                subgroup(null, list),
                account,
                list,
                (examination, heading) -> examination.brief(false),
                (heading, refusal) -> {
                  throw refusal;
                }))
        .run(sample);
  }

  private SubgroupFits subgroup(String group, EstimatorList list) {
    return new SubgroupFits(census, layout, settings, solver, list, group);
  }

  private <T> List<Pass<T>> examine(
      SubgroupFits subgroup,
      SliceAccount account,
      EstimatorList list,
      BiFunction<Examination, Heading, Pass<T>> work,
      BiFunction<Heading, DataException, T> failure) {
    int outcome = account.slice().outcome();
    Arms usable = subgroup.arms(outcome);
    Pass<SubgroupFits.Prepared> prepared = Pass.later(() -> subgroup.prepare(outcome));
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
                        return prepared.then(
                            ready -> work.apply(new Examination(ready, position, list), heading));
                      })
                  .orElse(refusal -> failure.apply(heading, refusal));
            })
        .toList();
  }
}
