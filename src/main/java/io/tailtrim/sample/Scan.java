package io.tailtrim.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** One pass over the blocks, which fills many summaries of many slices at once. */
public record Scan(List<Request> requests) implements Serializable {

  /** One summary of one slice. */
  public record Request(Slice slice, Summary.Factory<?> factory) implements Serializable {}

  private record Reader(int outcome, Summary<?> summary) {}

  /** The summaries of these blocks, in the order of the requests. */
  public List<Summary<?>> fold(Iterator<Block> blocks) {
    List<Summary<?>> summaries = new ArrayList<>();
    Map<String, List<Reader>> byGroup = new HashMap<>();
    for (Request request : requests) {
      Summary<?> summary = request.factory().create();
      summaries.add(summary);
      byGroup
          .computeIfAbsent(request.slice().group(), g -> new ArrayList<>())
          .add(new Reader(request.slice().outcome(), summary));
    }
    Tile tile = new Tile();
    while (blocks.hasNext()) {
      Block block = blocks.next();
      for (Block.Run run : block.runs) {
        List<Reader> readers = byGroup.get(run.group);
        if (readers != null) {
          tile.slide(block, run, () -> feed(readers, run, tile));
        }
      }
    }
    return summaries;
  }

  private static void feed(List<Reader> readers, Block.Run run, Tile tile) {
    for (Reader reader : readers) {
      if (run.has(reader.outcome())) {
        reader.summary().add(tile);
      }
    }
  }

  /** Merges two folds of one scan into the first, and returns it. */
  public static List<Summary<?>> merge(List<Summary<?>> into, List<Summary<?>> from) {
    for (int i = 0; i < into.size(); i++) {
      mergeOne(into.get(i), from.get(i));
    }
    return into;
  }

  @SuppressWarnings("unchecked") // Both came from the same factory.
  private static <S extends Summary<S>> void mergeOne(Summary<S> into, Summary<?> from) {
    into.merge((S) from);
  }
}
