package io.tailtrim.sample;

import java.util.List;

/** A sample that fits in one process. */
public record MemorySample(List<Block> blocks) implements Sample {

  /** One block of complete numeric rows, with one outcome and no subgroups. */
  public static Block block(
      long firstRow, boolean[] treated, double[] outcome, double[][] numbers) {
    int n = treated.length;
    int[] order = new int[n];
    int controls = 0;
    int last = n;
    for (int i = 0; i < n; i++) {
      order[treated[i] ? --last : controls++] = i;
    }
    Block.Run[] runs = {
      new Block.Run(null, false, 0, 0, controls), new Block.Run(null, true, 0, controls, n)
    };
    return new Block(
        firstRow,
        runs,
        Gather.rows(numbers, order),
        Gather.rows(new double[][] {outcome}, order),
        new short[0][],
        new String[0][],
        new String[0][]);
  }

  public Census census() {
    Census census = new Census();
    blocks.forEach(census::add);
    return census;
  }

  @Override
  public List<Summary<?>> scan(Scan scan) {
    return scan.fold(blocks.iterator());
  }

  @Override
  public List<Summary<?>> scanPilot(Scan scan) {
    return scan.fold(blocks.stream().map(Block::pilot).iterator());
  }
}
