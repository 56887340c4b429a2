package io.tailtrim.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** The profile of every slice, gathered as the blocks are built. */
public final class Census implements Serializable {
  private final Map<Slice, Profile> profiles = new HashMap<>();

  public void add(Block block) {
    for (Block.Run run : block.runs) {
      if (run.from < run.to) {
        add(block, run);
      }
    }
  }

  private void add(Block block, Block.Run run) {
    Moments[] numbers = new Moments[block.numbers.length];
    Arrays.setAll(numbers, c -> Moments.of(block.numbers[c], run.from, run.to));
    int[][] counts = new int[block.codes.length][];
    for (int c = 0; c < counts.length; c++) {
      counts[c] = new int[block.levels[c].length];
      for (int i = run.from; i < run.to; i++) {
        counts[c][block.codes[c][i]]++;
      }
    }
    for (int outcome = 0; outcome < block.outcomes.length; outcome++) {
      if (run.has(outcome)) {
        profiles
            .computeIfAbsent(
                new Slice(run.group, outcome), s -> new Profile(numbers.length, counts.length))
            .add(
                run,
                numbers,
                Moments.of(block.outcomes[outcome], run.from, run.to),
                block.levels,
                counts);
      }
    }
  }

  public void merge(Census other) {
    other.profiles.forEach(
        (slice, profile) -> {
          Profile mine = profiles.putIfAbsent(slice, profile);
          if (mine != null) {
            mine.merge(profile);
          }
        });
  }

  /** The slice's profile, which has no rows and no columns if the slice is empty. */
  public Profile profile(Slice slice) {
    return profiles.getOrDefault(slice, new Profile(0, 0));
  }

  /** The sum over the slices of their squared number of terms, at most. */
  public double matrixCells() {
    return profiles.values().stream()
        .mapToDouble(profile -> Math.pow(profile.mostTerms(), 2))
        .sum();
  }

  public Collection<Profile> profiles() {
    return Collections.unmodifiableCollection(profiles.values());
  }
}
