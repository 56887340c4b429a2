package io.tailtrim.spark;

import java.util.ArrayList;
import java.util.List;

/** Keeps the notes of a run. */
final class Notes implements Progress {
  final List<String> heard = new ArrayList<>();

  @Override
  public void stage(String name) {}

  @Override
  public void advance(long done, long total) {}

  @Override
  public void note(String message) {
    heard.add(message);
  }
}
