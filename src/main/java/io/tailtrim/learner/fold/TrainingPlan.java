package io.tailtrim.learner.fold;

import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.PredictionColumns;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.ColumnOptions;
import io.tailtrim.study.LearnerOptions;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which models are to be trained. The plan is made from the census, with no look at the rows.
 *
 * @param layout the layout of the blocks before the learner adds its columns
 * @param identifying the covariates as they were read, from which a row's random draw is made. A
 *     column that was derived from sums is not used, because its last bit can depend on the
 *     partitions.
 * @param rowBound the most rows that one model is trained on
 * @param fixedTrees how many trees every model has, or 0 to stop early
 * @param demanded whether {@code --learner boosted} asked for the learner, which then may not go
 *     without its trees
 * @param effects whether each row's effect is learned too, after the other models
 */
public record TrainingPlan(
    Layout layout,
    List<Layout.Variable> identifying,
    long seed,
    long rowBound,
    int fixedTrees,
    boolean demanded,
    boolean effects,
    boolean clustered,
    List<SubgroupPlan> subgroups)
    implements Serializable {

  /** Makes the plan; {@code source} is the layout of the blocks as they were read. */
  public static TrainingPlan of(Layout layout, Layout source, Census census, Settings settings) {
    return of(layout, source, census, settings, slice -> PredictionColumns.Models.BOTH);
  }

  /** The same for only the models that each slice wants. */
  public static TrainingPlan of(
      Layout layout,
      Layout source,
      Census census,
      Settings settings,
      Function<Slice, PredictionColumns.Models> wanted) {
    boolean demanded = settings.get(LearnerOptions.LEARNER) == Settings.Learner.BOOSTED;
    boolean effects = settings.get(LearnerOptions.EFFECTS);
    boolean clustered = settings.has(ColumnOptions.CLUSTER);
    List<Layout.Variable> identifying = layout.hidingLevels(source.explanatory());
    // Where only adaptive uses the learner, the large categories are left to its fixed effects.
    Layout learned = demanded ? layout : layout.withVariables(layout::hidingLevels);
    return new TrainingPlan(
        learned,
        identifying,
        settings.get(LearnerOptions.SEED),
        settings.get(LearnerOptions.LEARNER_ROWS),
        0,
        demanded,
        effects,
        clustered,
        census.groups().stream()
            .sorted(Comparator.nullsFirst(Comparator.naturalOrder()))
            .map(name -> SubgroupPlan.of(name, learned, identifying, census, settings, wanted))
            .toList());
  }

  /**
   * The same plan with early stopping turned off, so that a benchmark does a known amount of work.
   */
  public TrainingPlan withFixedTrees(int trees) {
    return new TrainingPlan(
        layout, identifying, seed, rowBound, trees, demanded, effects, clustered, subgroups);
  }

  /** The same plan with nothing to train, for this reason. */
  public TrainingPlan refused(String reason) {
    return new TrainingPlan(
        layout,
        identifying,
        seed,
        rowBound,
        fixedTrees,
        demanded,
        effects,
        clustered,
        subgroups.stream().map(group -> group.refused(reason)).toList());
  }

  /** The positions of the subgroups that have models to train. */
  public List<Integer> trained() {
    return IntStream.range(0, subgroups.size())
        .filter(g -> !subgroups.get(g).targets().isEmpty())
        .boxed()
        .toList();
  }

  /** How many splits have columns of their own: none, unless some subgroup averages several. */
  int separateSplits() {
    return subgroups.stream()
        .mapToInt(SubgroupPlan::splits)
        .filter(splits -> splits > 1)
        .max()
        .orElse(0);
  }

  /** The models of one subgroup. The outcomes come first, because they take longest. */
  public List<TrainingJob> jobs(int subgroup) {
    SubgroupPlan group = subgroups.get(subgroup);
    return group.targets().stream()
        .flatMap(
            target ->
                IntStream.range(0, group.splits() * group.folds())
                    .mapToObj(
                        k ->
                            new TrainingJob(
                                subgroup, target, k / group.folds(), k % group.folds())))
        .toList();
  }

  /** The position of a subgroup, whose name is null without subgroups. */
  int subgroup(String name) {
    return IntStream.range(0, subgroups.size())
        .filter(g -> Objects.equals(subgroups.get(g).name(), name))
        .findFirst()
        .orElseThrow();
  }

  int arms() {
    return layout.arms().size();
  }

  /** The covariates of the outcomes' models, or of the treatment's. */
  List<Layout.Variable> covariates(boolean ofOutcome) {
    if (!ofOutcome && effects && layout.scoreColumn() != Layout.NONE) {
      // The effect's model needs the chance of treatment, which is then what the scores say.
      return List.of(new Layout.Variable(false, layout.scoreColumn()));
    }
    return ofOutcome && !layout.outcomeCovariates().isEmpty()
        ? layout.outcomeCovariates()
        : layout.covariates();
  }

  /** The positions in a block of the categorical, or the numeric, columns that any model reads. */
  int[] columns(boolean categorical) {
    return positions(
        Stream.concat(covariates(false).stream(), covariates(true).stream()), categorical);
  }

  /** The positions of only those columns that the outcomes' models read, or the treatment's. */
  int[] columns(boolean categorical, boolean ofOutcome) {
    return positions(covariates(ofOutcome).stream(), categorical);
  }

  /**
   * Keeps the covariates of the outcomes' models, or of the treatment's, in rows that hold the
   * covariates of both.
   */
  DrawnRows narrow(DrawnRows rows, boolean ofOutcome) {
    return rows.withCovariates(amongAll(false, ofOutcome), amongAll(true, ofOutcome));
  }

  private int[] amongAll(boolean categorical, boolean ofOutcome) {
    List<Integer> all = IntStream.of(columns(categorical)).boxed().toList();
    return IntStream.of(columns(categorical, ofOutcome)).map(all::indexOf).toArray();
  }

  static int[] positions(Stream<Layout.Variable> variables, boolean categorical) {
    return variables
        .filter(v -> v.categorical() == categorical)
        .mapToInt(Layout.Variable::column)
        .distinct()
        .toArray();
  }
}
