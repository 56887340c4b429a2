package io.tailtrim.outcome;

import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.result.Listing;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.stage.Factor;
import io.tailtrim.terms.Gram;
import io.tailtrim.terms.TermChoice;
import io.tailtrim.terms.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The outcome terms of some rows, arm by arm. Outcomes that were seen in the same rows share it.
 */
public final class Designs {
  /** The terms that no arm can estimate, and a note on those that only some can. */
  public record Limits(List<String> dropped, Optional<String> note) {}

  private final TermChoice choice;
  private final List<Pass<ArmDesign>> arms;
  private final Pass<Limits> limits;

  /** The weight is 1, or whatever marks the rows in which the outcome was seen. */
  public Designs(Rows rows, TermChoice choice, Factor weight) {
    this.choice = choice;
    arms =
        IntStream.range(0, rows.arms())
            .mapToObj(arm -> ArmDesign.of(rows, choice.terms(), new InArm(arm, weight)))
            .toList();
    limits =
        Pass.all(arms)
            .then(
                all -> {
                  SymmetricMatrix pooled = new SymmetricMatrix(choice.terms().size());
                  all.forEach(arm -> pooled.add(arm.sums()));
                  return Gram.collinear(
                          rows,
                          choice.terms(),
                          tile -> tile.times(tile.get(weight), tile.weights()),
                          pooled)
                      .map(overall -> limits(all, overall));
                });
  }

  public Terms terms() {
    return choice.terms();
  }

  public Pass<ArmDesign> of(int arm) {
    return arms.get(arm);
  }

  public Pass<Limits> limits() {
    return limits;
  }

  private Limits limits(List<ArmDesign> all, BitSet overall) {
    Set<String> levels = new LinkedHashSet<>();
    Set<String> others = new LinkedHashSet<>();
    for (ArmDesign arm : all) {
      arm.collinear().stream()
          .filter(j -> j > 0 && !overall.get(j))
          .forEach(j -> (arm.unseen().contains(j) ? levels : others).add(terms().term(j).asPart()));
    }
    List<String> notes = new ArrayList<>();
    if (!levels.isEmpty()) {
      notes.add(
          "One arm's outcome model never saw "
              + Listing.of(List.copyOf(levels))
              + ", and takes the mean of its level effects.");
    }
    if (!others.isEmpty()) {
      notes.add(
          "One arm's outcome model cannot estimate "
              + Listing.of(List.copyOf(others))
              + ", and takes that as 0.");
    }
    return new Limits(
        choice.withoutCollinear(overall).dropped(), notes.stream().reduce((a, b) -> a + " " + b));
  }
}
