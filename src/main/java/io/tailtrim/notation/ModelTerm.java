package io.tailtrim.notation;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One operand, or the interaction of several. As in R, a:b is b:a and a:a is a. */
public record ModelTerm(Set<Operand> operands) {

  static ModelTerm of(Operand operand) {
    return new ModelTerm(Set.of(operand));
  }

  ModelTerm with(ModelTerm other) {
    Set<Operand> both = new LinkedHashSet<>(operands);
    both.addAll(other.operands);
    return new ModelTerm(Collections.unmodifiableSet(both));
  }

  /** The interaction of each term on the left with each term on the right. */
  static List<ModelTerm> interactions(List<ModelTerm> left, List<ModelTerm> right, Scope scope) {
    scope.checkCount((long) left.size() * right.size());
    return left.stream().flatMap(term -> right.stream().map(term::with)).distinct().toList();
  }

  /** The term as it is written in a list of terms. */
  @Override
  public String toString() {
    return operands.stream().map(Operand::toString).collect(Collectors.joining(":"));
  }
}
