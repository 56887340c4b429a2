package io.tailtrim.input;

import io.tailtrim.source.MissingValues;
import io.tailtrim.study.MissingOptions;
import io.tailtrim.study.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the rows of a design's selection become blocks. The first four lists follow the layout.
 *
 * @param group null without subgroups, as the next two are without weights and clusters
 * @param imputation the column that may number stacked imputations, or null
 * @param predictions those of the numbers that hold each arm's predicted outcome
 * @param declared the names of the terms that the user declared to be categories
 */
public record Fields(
    List<Field> numbers,
    List<Field> categories,
    List<Field> outcomes,
    List<Field> ids,
    Field treatment,
    Field group,
    Field weights,
    Field cluster,
    Field imputation,
    List<Field> predictions,
    Uses uses,
    Set<String> declared,
    Settings settings)
    implements Serializable {

  /**
   * What the numbers and categories are for. One that is in neither set is only checked for
   * balance.
   *
   * @param supplied scores, predictions and the trimming column
   */
  public record Uses(Set<Field> covariates, Set<Field> supplied) implements Serializable {}

  public MissingValues missing() {
    return MissingValues.of(settings);
  }

  /** Whether a row that lacks this number or category is of no use. */
  public boolean isRequired(Field field) {
    return uses.supplied().contains(field)
        || (uses.covariates().contains(field)
            && settings.get(MissingOptions.MISSING) != Settings.Missing.INDICATE);
  }

  public boolean weightsForOutcomes() {
    return settings.get(MissingOptions.MISSING_OUTCOMES) == Settings.MissingOutcomes.WEIGHT;
  }

  /** The columns and expressions that one outcome's analysis reads, other than the subgroup. */
  public List<String> sources(int outcome) {
    return Stream.of(
            Stream.of(outcomes.get(outcome), treatment),
            numbers.stream(),
            categories.stream(),
            Stream.of(weights, cluster))
        .flatMap(role -> role)
        .filter(Objects::nonNull)
        .map(Field::source)
        .toList();
  }
}
