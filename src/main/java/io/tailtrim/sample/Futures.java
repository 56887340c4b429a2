package io.tailtrim.sample;

import io.tailtrim.DataException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** What {@link CompletableFuture} lacks for joining statistics. */
public final class Futures {
  private Futures() {}

  public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
  }

  /** Waits for two results, and goes on to work that needs further passes. */
  public static <A, B, T> CompletableFuture<T> afterBoth(
      CompletableFuture<A> first,
      CompletableFuture<B> second,
      BiFunction<A, B, CompletableFuture<T>> next) {
    return first.thenCompose(a -> second.thenCompose(b -> next.apply(a, b)));
  }

  /** Starts the work, and turns its {@link DataException}, early or late, into a value. */
  public static <T> CompletableFuture<T> recover(
      Supplier<CompletableFuture<T>> work, Function<DataException, T> fallback) {
    return CompletableFuture.completedFuture(work)
        .thenCompose(Supplier::get)
        .exceptionally(
            failure -> {
              if (failure.getCause() instanceof DataException refusal) {
                return fallback.apply(refusal);
              }
              throw failure instanceof CompletionException wrapped
                  ? wrapped
                  : new CompletionException(failure);
            });
  }
}
