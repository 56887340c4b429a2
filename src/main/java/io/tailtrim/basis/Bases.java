package io.tailtrim.basis;

import io.tailtrim.basis.PlannedTerm.Part;
import io.tailtrim.linalg.Moments;
import io.tailtrim.notation.Shape;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.LabelOrder;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds each operand's basis. Knots and polynomials are a subgroup's own, as if it were run alone.
 * Levels are those of all the rows, so that every subgroup has the same columns.
 */
final class Bases {
  private record Key(Part part, String group) {}

  private final Layout layout;
  private final Census census;
  private final Map<Integer, List<String>> levels = new HashMap<>();
  private final Map<Key, Pass<Basis>> curves = new HashMap<>();

  Bases(Layout layout, Census census) {
    this.layout = layout;
    this.census = census;
  }

  Pass<Basis> of(Part part, boolean contrasts, String group) {
    String input = layout.name(part.variable());
    if (part.variable().categorical()) {
      return Pass.of(within(group, levels(part, contrasts)));
    } else if (part.shape() instanceof Shape.Cut cut) {
      return Bins.fit(input, cut, contrasts, rows(group), part.variable().column());
    } else if (part.isFactor() && !contrasts) {
      return Pass.of(Truths.of(input));
    }
    return curves.computeIfAbsent(new Key(part, group), key -> curve(part, input, group));
  }

  Levels levels(Part part, boolean contrasts) {
    List<String> all =
        levels.computeIfAbsent(
            part.variable().column(),
            column ->
                LabelOrder.sort(
                    census.groups().stream()
                        .flatMap(group -> census.profile(group).levels(column).stream())
                        .collect(Collectors.toSet())));
    return new Levels(layout.name(part.variable()), all, contrasts);
  }

  /**
   * The same columns, but with the subgroup's own first level as the reference. Where that is not
   * the first of all, its column stays and is 0 throughout.
   */
  Levels within(String group, Levels all) {
    int column = layout.categories().indexOf(all.input());
    List<String> own = new ArrayList<>(all.levels());
    if (all.contrasts() && column >= 0) {
      own.set(0, census.profile(group).levels(column).get(0));
    }
    return new Levels(all.input(), List.copyOf(own), all.contrasts());
  }

  private Rows rows(String group) {
    return Rows.of(census, group, census.arms(group));
  }

  private Pass<Basis> curve(Part part, String input, String group) {
    Rows rows = rows(group);
    int column = part.variable().column();
    Moments x = rows.profile().number(column);
    String term = part.shape().around(input);
    if (part.shape() instanceof Shape.Spline spline) {
      return Splines.fit(input, numbered(term, spline.columns()), spline, rows, column);
    } else if (part.shape() instanceof Shape.Poly poly) {
      List<String> names = numbered(term, poly.degree());
      return poly.raw()
          ? Pass.of(new Powers(input, names))
          : Polynomials.fit(input, names, rows, column).map(Basis.class::cast);
    }
    return Pass.of(
        part.shape() instanceof Shape.Scaled
            ? Polynomials.standardised(input, term, x)
            : new Powers(input, List.of(input)));
  }

  /** As R numbers the columns of a matrix. */
  private static List<String> numbered(String term, int count) {
    return count == 1
        ? List.of(term)
        : IntStream.rangeClosed(1, count).mapToObj(j -> term + j).toList();
  }
}
