package io.tailtrim.input.load;

import io.tailtrim.sample.Block;
import java.util.ArrayList;
import java.util.List;

/** The usable rows of a block, put by a counting sort into runs of one subgroup and arm. */
record RowOrder(int[] rows, Block.Run[] runs) {

  /** {@code armOfCode} has the arm's key for each code of the treatment; several may share one. */
  static RowOrder of(
      boolean[] usable,
      String[] groups,
      short[] groupCodes,
      List<String> armOfCode,
      short[] treatmentCodes) {
    List<String> arms = armOfCode.stream().distinct().sorted().toList();
    int[] armOf = armOfCode.stream().mapToInt(arms::indexOf).toArray();
    int count = arms.size();
    int[] starts = new int[groups.length * count + 1];
    for (int i = 0; i < usable.length; i++) {
      if (usable[i]) {
        starts[groupCodes[i] * count + armOf[treatmentCodes[i]] + 1]++;
      }
    }
    List<Block.Run> runs = new ArrayList<>();
    for (int c = 0; c + 1 < starts.length; c++) {
      starts[c + 1] += starts[c];
      if (starts[c + 1] > starts[c]) {
        runs.add(new Block.Run(groups[c / count], arms.get(c % count), starts[c], starts[c + 1]));
      }
    }
    int[] rows = new int[starts[starts.length - 1]];
    for (int i = 0; i < usable.length; i++) {
      if (usable[i]) {
        rows[starts[groupCodes[i] * count + armOf[treatmentCodes[i]]]++] = i;
      }
    }
    return new RowOrder(rows, runs.toArray(Block.Run[]::new));
  }
}
