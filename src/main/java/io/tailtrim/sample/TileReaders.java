package io.tailtrim.sample;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Shows each tile of a block to all who read its view, so that they share what is derived from it.
 */
final class TileReaders {
  private final Map<String, Map<View, List<Consumer<Tile>>>> byGroup = new HashMap<>();
  private final Tile tile = new Tile();

  void add(View view, Consumer<Tile> reader) {
    byGroup
        .computeIfAbsent(view.group(), group -> new LinkedHashMap<>())
        .computeIfAbsent(view, v -> new ArrayList<>())
        .add(reader);
  }

  private void show(List<Consumer<Tile>> readers) {
    for (Consumer<Tile> reader : readers) {
      reader.accept(tile);
      tile.nextReader();
    }
  }

  void read(Block block) {
    for (Block.Run run : block.runs) {
      byGroup
          .getOrDefault(run.group, Map.of())
          .forEach((view, readers) -> tile.slide(view, block, run, () -> show(readers)));
    }
  }
}
