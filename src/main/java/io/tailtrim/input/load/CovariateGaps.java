package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.input.Fields;
import io.tailtrim.linalg.Moments;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Profile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Fills the numeric covariates that {@code --missing indicate} left with gaps. Each gets its mean
 * in the subgroup, and an indicator of the rows that were filled. The indicator is a category, so
 * that gaps in one arm only are treated as any such level is.
 *
 * @param firstIndicator its position among the categories
 * @param means by subgroup, and then by the position of a numeric column that has gaps
 */
public record CovariateGaps(
    List<Indicator> indicators, int firstIndicator, Map<String, double[]> means)
    implements Serializable {
  /** The level of a category in the rows that are kept although they have none. */
  public static final String LEVEL = "(missing)";

  public static final String GIVEN = "0";
  public static final String FILLED = "1";

  /** Of numeric columns that lack the same rows, as a column and its logarithm do. */
  public record Indicator(String name, List<Integer> columns) implements Serializable {}

  public static CovariateGaps of(Fields fields, LoadTally tally) {
    Map<Long, List<Integer>> byPattern = new LinkedHashMap<>();
    for (int column = 0; column < fields.numbers().size(); column++) {
      Field field = fields.numbers().get(column);
      long pattern = tally.gapPatterns.getOrDefault(field.source(), 0L);
      if (pattern != 0 && fields.covariates().contains(field)) {
        byPattern.computeIfAbsent(pattern, p -> new ArrayList<>()).add(column);
      }
    }
    List<Indicator> indicators =
        byPattern.values().stream()
            .map(
                columns ->
                    new Indicator(
                        "missing(" + fields.numbers().get(columns.get(0)).name() + ")",
                        List.copyOf(columns)))
            .toList();
    return new CovariateGaps(indicators, fields.categories().size(), Map.of())
        .within(tally.census());
  }

  /** The gaps of some of the rows, given their census, which are filled with their own means. */
  public CovariateGaps within(Census census) {
    List<Profile> profiles = census.groups().stream().map(census::profile).toList();
    List<Indicator> needed =
        indicators.stream()
            .filter(
                indicator ->
                    profiles.stream()
                        .anyMatch(p -> p.number(indicator.columns().get(0)).count() < p.rows()))
            .toList();
    List<Integer> columns = needed.stream().flatMap(one -> one.columns().stream()).toList();
    Map<String, double[]> found = new HashMap<>();
    for (String group : needed.isEmpty() ? List.<String>of() : census.groups()) {
      double[] ofGroup = new double[Collections.max(columns) + 1];
      columns.forEach(column -> ofGroup[column] = mean(census.profile(group).number(column)));
      found.put(group, ofGroup);
    }
    return new CovariateGaps(needed, firstIndicator, found);
  }

  /** Exact for a column that never varies, which must stay constant. */
  private static double mean(Moments values) {
    return values.count() == 0 ? 0 : Math.max(values.min(), Math.min(values.max(), values.mean()));
  }

  public boolean isEmpty() {
    return indicators.isEmpty();
  }

  /** The layout of filled blocks, in which each indicator follows the first term that needs it. */
  public Layout layout(Layout before) {
    List<String> categories = new ArrayList<>(before.categories());
    Map<Layout.Variable, Layout.Variable> indicatorOf = new HashMap<>();
    for (Indicator indicator : indicators) {
      Layout.Variable added = new Layout.Variable(true, categories.size());
      categories.add(indicator.name());
      indicator
          .columns()
          .forEach(column -> indicatorOf.put(new Layout.Variable(false, column), added));
    }
    return before
        .withColumns(before.numbers(), List.copyOf(categories))
        .withVariables(
            variables -> {
              List<Layout.Variable> all = new ArrayList<>();
              for (Layout.Variable variable : variables) {
                all.add(variable);
                Stream.ofNullable(indicatorOf.get(variable))
                    .filter(added -> !all.contains(added))
                    .forEach(all::add);
              }
              return List.copyOf(all);
            });
  }

  public Block fill(Block block) {
    double[][] numbers = block.numbers();
    int at = firstIndicator;
    short[][] codes = Arrays.copyOf(block.codes, at + indicators.size());
    String[][] levels = Arrays.copyOf(block.levels, codes.length);
    for (Indicator indicator : indicators) {
      levels[at] = new String[] {GIVEN, FILLED};
      codes[at] = new short[block.size()];
      for (int column : indicator.columns()) {
        numbers[column] = fill(block, column, numbers[column], codes[at]);
      }
      at++;
    }
    return block.withColumns(numbers, codes, levels);
  }

  private double[] fill(Block block, int column, double[] given, short[] marks) {
    double[] values = given.clone();
    for (Block.Run run : block.runs) {
      double mean = means.get(run.group)[column];
      for (int i = run.from; i < run.to; i++) {
        if (Double.isNaN(values[i])) {
          values[i] = mean;
          marks[i] = 1;
        }
      }
    }
    return values;
  }

  /** A filled block, which may since have gained columns, with its gaps again, for a learner. */
  public Block reopen(Block block) {
    double[][] numbers = block.numbers();
    for (int k = 0; k < indicators.size(); k++) {
      short[] marks = block.codes[firstIndicator + k];
      for (int column : indicators.get(k).columns()) {
        double[] filled = numbers[column];
        numbers[column] = new double[filled.length];
        Arrays.setAll(numbers[column], i -> marks[i] == 1 ? Double.NaN : filled[i]);
      }
    }
    return block.withColumns(numbers, block.codes, block.levels);
  }
}
