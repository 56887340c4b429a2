package io.tailtrim.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Lets any number of computations share their passes over a sample. Each asks for summaries and
 * continues on the futures it gets; {@link #await} fills all the pending requests in one scan,
 * again and again. So the scans number as many as the longest chain needs, however many subgroups,
 * outcomes and estimators there are. Everything runs on the caller's thread, in a fixed order.
 */
public final class Passes {
  private record Pending<S extends Summary<S>>(
      Slice slice, Summary.Factory<S> factory, CompletableFuture<S> future) {
    @SuppressWarnings("unchecked") // The summary came from this request's factory.
    void complete(Summary<?> summary) {
      future.complete((S) summary);
    }
  }

  private final Sample sample;
  private final List<Pending<?>> onPilot = new ArrayList<>();
  private final List<Pending<?>> onAll = new ArrayList<>();

  public Passes(Sample sample) {
    this.sample = sample;
  }

  <S extends Summary<S>> CompletableFuture<S> request(
      Slice slice, boolean pilot, Summary.Factory<S> factory) {
    Pending<S> pending = new Pending<>(slice, factory, new CompletableFuture<>());
    (pilot ? onPilot : onAll).add(pending);
    return pending.future();
  }

  /** Scans until the goal is reached. */
  public <T> T await(CompletableFuture<T> goal) {
    while (!goal.isDone()) {
      // Pilot scans are cheap. Finishing them first lines up the costly ones.
      boolean pilot = !onPilot.isEmpty();
      List<Pending<?>> queue = pilot ? onPilot : onAll;
      if (queue.isEmpty()) {
        throw new IllegalStateException("The goal does not wait for any summary.");
      }
      List<Pending<?>> batch = List.copyOf(queue);
      queue.clear();
      Scan scan =
          new Scan(batch.stream().map(p -> new Scan.Request(p.slice(), p.factory())).toList());
      List<Summary<?>> summaries = pilot ? sample.scanPilot(scan) : sample.scan(scan);
      for (int i = 0; i < batch.size(); i++) {
        batch.get(i).complete(summaries.get(i));
      }
    }
    try {
      return goal.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
