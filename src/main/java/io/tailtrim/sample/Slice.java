package io.tailtrim.sample;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.Consumer;

/** The rows of one subgroup (null without subgroups) that have a value for one outcome. */
public record Slice(String group, int outcome) implements Serializable {

  /** Shows the reader this slice's rows of a block. */
  public void read(Block block, Consumer<Tile> reader) {
    Tile tile = new Tile();
    for (Block.Run run : block.runs) {
      if (Objects.equals(run.group, group) && run.has(outcome)) {
        tile.slide(block, run, () -> reader.accept(tile));
      }
    }
  }
}
