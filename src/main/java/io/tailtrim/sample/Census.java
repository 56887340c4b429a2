package io.tailtrim.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The profile of every subgroup and outcome, gathered as the blocks are built. */
public final class Census implements Serializable {
  /** One arm of one subgroup. */
  private static final class Cell implements Serializable {
    final ArmProfile covariates = new ArmProfile();
    OutcomeProfile[] outcomes = {};

    void addOutcomes(OutcomeProfile[] more) {
      for (int j = 0; j < outcomes.length; j++) {
        more[j] = outcomes[j].plus(more[j]);
      }
      outcomes = more;
    }
  }

  private final Map<String, TreeMap<String, Cell>> groups = new HashMap<>();

  public void add(Block stored) {
    Block block = stored.widened();
    for (Block.Run run : block.runs) {
      if (run.from < run.to) {
        OutcomeProfile[] outcomes = new OutcomeProfile[block.outcomes.length];
        Arrays.setAll(outcomes, j -> OutcomeProfile.of(block, run, j));
        Cell cell = cell(run.group, run.arm);
        cell.covariates.add(block, run);
        cell.addOutcomes(outcomes);
      }
    }
  }

  /** Takes in another part, which is not used again, and returns this. */
  public Census merge(Census other) {
    other.groups.forEach(
        (group, arms) ->
            arms.forEach(
                (arm, theirs) -> {
                  Cell cell = cell(group, arm);
                  cell.covariates.merge(theirs.covariates);
                  cell.addOutcomes(theirs.outcomes);
                }));
    return this;
  }

  private Cell cell(String group, String arm) {
    return groups
        .computeIfAbsent(group, g -> new TreeMap<>())
        .computeIfAbsent(arm, a -> new Cell());
  }

  private Map<String, Cell> cells(String group) {
    return groups.getOrDefault(group, new TreeMap<>());
  }

  /** The subgroups that have rows; the one null without subgroups. */
  public Set<String> groups() {
    return Collections.unmodifiableSet(groups.keySet());
  }

  /** The keys of the arms that have rows in a subgroup, in alphabetical order. */
  public List<String> arms(String group) {
    return List.copyOf(cells(group).keySet());
  }

  /** Of all a subgroup's rows, whichever outcomes they have, with the arms in the order given. */
  public Profile profile(String group, List<String> arms) {
    Map<String, Cell> cells = cells(group);
    return new Profile(
        arms.stream().map(arm -> cells.getOrDefault(arm, new Cell()).covariates).toList(),
        Map.of());
  }

  /** The same in the order of {@link #arms}. */
  public Profile profile(String group) {
    return profile(group, arms(group));
  }

  public OutcomeProfile outcome(Slice slice, String arm) {
    Cell cell = cells(slice.group()).get(arm);
    return cell == null ? OutcomeProfile.EMPTY : cell.outcomes[slice.outcome()];
  }

  /** Over all the arms. */
  public OutcomeProfile outcome(Slice slice) {
    return OutcomeProfile.pooled(
        arms(slice.group()).stream().map(arm -> outcome(slice, arm)).toList());
  }

  /** The rows of all the subgroups. */
  public long rows() {
    return groups.keySet().stream().mapToLong(group -> profile(group).rows()).sum();
  }
}
