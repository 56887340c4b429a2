package io.tailtrim.input;

import io.tailtrim.sample.Block;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The usable rows of a block, put by a counting sort into runs of one subgroup, arm and set of
 * outcomes.
 */
record RowOrder(int[] rows, Block.Run[] runs) {

  /** {@code groupAndArm} is twice the subgroup's code, plus 1 for the treated. */
  private record Cell(int groupAndArm, long missingOutcomes) {}

  static RowOrder of(
      int size,
      String[] groups,
      short[] groupCodes,
      short[] treatmentCodes,
      int[] arms,
      MissingRows missing) {
    int complete = 2 * groups.length;
    List<Cell> incomplete = new ArrayList<>();
    Map<Cell, Integer> numbering = new HashMap<>();
    int[] cellOf = new int[size];
    for (int i = 0; i < size; i++) {
      if (missing.isUnusable(i)) {
        cellOf[i] = -1;
        continue;
      }
      cellOf[i] = 2 * groupCodes[i] + arms[treatmentCodes[i]];
      if (missing.missingOutcomes(i) != 0) {
        Cell cell = new Cell(cellOf[i], missing.missingOutcomes(i));
        if (numbering.putIfAbsent(cell, complete + incomplete.size()) == null) {
          incomplete.add(cell);
        }
        cellOf[i] = numbering.get(cell);
      }
    }
    int[] starts = new int[complete + incomplete.size() + 1];
    for (int cell : cellOf) {
      if (cell >= 0) {
        starts[cell + 1]++;
      }
    }
    List<Block.Run> runs = new ArrayList<>();
    for (int c = 0; c + 1 < starts.length; c++) {
      starts[c + 1] += starts[c];
      if (starts[c + 1] > starts[c]) {
        Cell cell = c < complete ? new Cell(c, 0) : incomplete.get(c - complete);
        runs.add(
            new Block.Run(
                groups[cell.groupAndArm() / 2],
                cell.groupAndArm() % 2 == 1,
                cell.missingOutcomes(),
                starts[c],
                starts[c + 1]));
      }
    }
    int[] rows = new int[starts[starts.length - 1]];
    for (int i = 0; i < size; i++) {
      if (cellOf[i] >= 0) {
        rows[starts[cellOf[i]]++] = i;
      }
    }
    return new RowOrder(rows, runs.toArray(Block.Run[]::new));
  }
}
