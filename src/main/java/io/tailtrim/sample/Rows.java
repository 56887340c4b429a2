package io.tailtrim.sample;

import java.util.concurrent.CompletableFuture;

/** One slice of a sample, with what is known of it since loading. */
public record Rows(Passes passes, Slice slice, Profile profile) {

  public long count() {
    return profile.rows();
  }

  public <S extends Summary<S>> CompletableFuture<S> fold(Summary.Factory<S> factory) {
    return passes.request(slice, false, factory);
  }

  public <S extends Summary<S>> CompletableFuture<S> foldPilot(Summary.Factory<S> factory) {
    return passes.request(slice, true, factory);
  }
}
