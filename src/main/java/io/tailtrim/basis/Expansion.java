package io.tailtrim.basis;

import io.tailtrim.sample.Block;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Sample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Adds to blocks the columns that a study's terms stand for.
 *
 * @param before the layout of the blocks as they come
 * @param layout that of the wider blocks, in which each term has given way to its columns
 */
public record Expansion(Layout before, Layout layout, Map<String, DerivedTerms> byGroup)
    implements Serializable {

  /** Takes passes over the rows only for the knots of splines and for orthogonal polynomials. */
  public static Expansion of(ModelPlan plan, Layout before, Sample sample, Census census) {
    return plan.isPlain() || census.groups().isEmpty()
        ? new Expansion(before, before, Map.of())
        : new Expander(plan, before, census).expand(sample);
  }

  public boolean isEmpty() {
    return byGroup.isEmpty();
  }

  /** The group is null without subgroups. */
  public DerivedTerms terms(String group) {
    return isEmpty() ? DerivedTerms.NONE : byGroup.getOrDefault(group, DerivedTerms.NONE);
  }

  public Block widen(Block block) {
    int firstNumber = before.numbers().size();
    int firstCategory = before.categories().size();
    double[][] numbers = Arrays.copyOf(block.numbers(), layout.numbers().size());
    short[][] codes = Arrays.copyOf(block.codes, layout.categories().size());
    String[][] levels = Arrays.copyOf(block.levels, codes.length);
    for (int j = firstNumber; j < numbers.length; j++) {
      numbers[j] = new double[block.size()];
    }
    List<Crossing> crossings = byGroup.values().iterator().next().crossings();
    for (int c = firstCategory; c < codes.length; c++) {
      codes[c] = new short[block.size()];
      levels[c] = crossings.get(c - firstCategory).levels().toArray(String[]::new);
    }
    for (Block.Run run : block.runs) {
      NamedColumns rows = new NamedColumns.OfRun(before, block, run);
      int j = firstNumber;
      for (Interaction product : terms(run.group).products()) {
        for (double[] column : product.columns(rows)) {
          System.arraycopy(column, 0, numbers[j++], run.from, column.length);
        }
      }
      for (int c = firstCategory; c < codes.length; c++) {
        int[] cells = terms(run.group).crossings().get(c - firstCategory).codes(rows);
        for (int i = 0; i < cells.length; i++) {
          codes[c][run.from + i] = (short) cells[i];
        }
      }
    }
    return block.withColumns(numbers, codes, levels);
  }
}
