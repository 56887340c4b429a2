package io.tailtrim.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * One pass over the blocks, which fills many summaries of many views at once.
 *
 * @param bytes about the most that they hold together
 */
public record Scan(List<Request> requests, double bytes) implements Serializable {
  /** One summary of one view. */
  public record Request(View view, Summary.Factory<?> factory) implements Serializable {}

  /** The summaries of these blocks, in the order of the requests. */
  public List<Summary<?>> fold(Iterator<Block> blocks) {
    List<Summary<?>> summaries = new ArrayList<>();
    TileReaders readers = new TileReaders();
    for (Request request : requests) {
      Summary<?> summary = request.factory().create();
      summaries.add(summary);
      readers.add(request.view(), summary::add);
    }
    blocks.forEachRemaining(readers::read);
    return summaries;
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
