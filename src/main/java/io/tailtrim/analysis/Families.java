package io.tailtrim.analysis;

import io.tailtrim.family.Family;
import io.tailtrim.family.Subject;
import io.tailtrim.family.curve.PoolSizes;
import io.tailtrim.family.curve.SplineCurves;
import io.tailtrim.report.section.Sections;
import io.tailtrim.result.Analysis;
import io.tailtrim.sample.Pass;
import java.util.List;
import java.util.function.UnaryOperator;

/** The families of results, in the order in which the JSON and the reports give them. */
public record Families(List<Family<?>> members) {
  public static final Families ALL = new Families(List.of(new SplineCurves(), new PoolSizes()));

  public Sections sections() {
    return new Sections(List.copyOf(members));
  }

  /** Finds all the families' parts side by side, and gives what adds them to an analysis. */
  Pass<UnaryOperator<Analysis>> find(Subject subject) {
    Pass<UnaryOperator<Analysis>> all = Pass.of(UnaryOperator.identity());
    for (Family<?> family : members) {
      all = including(family, all, subject);
    }
    return all;
  }

  private static <T> Pass<UnaryOperator<Analysis>> including(
      Family<T> family, Pass<UnaryOperator<Analysis>> earlier, Subject subject) {
    return earlier.and(
        family.find(subject),
        (others, found) ->
            found.isEmpty()
                ? others
                : analysis -> family.part().addedTo(others.apply(analysis), found.get()));
  }
}
