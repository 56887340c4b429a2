package io.tailtrim.basis;

import io.tailtrim.notation.Shape;
import io.tailtrim.sample.Layout;
import java.util.List;

/** A term whose operands have been matched to the columns that are read. */
public record PlannedTerm(List<Part> parts) {

  /**
   * One operand.
   *
   * @param truth whether it is a boolean that is read as a number
   */
  public record Part(Layout.Variable variable, Shape shape, boolean truth) {
    public boolean isFactor() {
      return variable.categorical()
          || (truth && shape.equals(Shape.AS_IS))
          || (shape instanceof Shape.Cut cut && !cut.numbered());
    }
  }

  /** Whether it is a column as it is read. */
  boolean isPlain() {
    return parts.size() == 1 && parts.get(0).shape().equals(Shape.AS_IS);
  }

  /** What the terms read, in their order. */
  public static List<Layout.Variable> variables(List<PlannedTerm> terms) {
    return terms.stream().flatMap(term -> term.parts.stream()).map(Part::variable).toList();
  }
}
