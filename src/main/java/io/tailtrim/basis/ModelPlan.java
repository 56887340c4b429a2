package io.tailtrim.basis;

import io.tailtrim.sample.Layout;
import io.tailtrim.study.ByRole;
import io.tailtrim.study.Option;
import io.tailtrim.study.RoleTrait;
import java.util.List;
import java.util.stream.Stream;

/** A study's terms, before the rows have shown the levels and knots that give them columns. */
public record ModelPlan(ByRole<PlannedTerm> terms) {

  /** The columns, as they are read, that the terms of a model are made from. */
  public List<Layout.Variable> variables(Option<?> model) {
    return PlannedTerm.variables(terms.get(model));
  }

  /** Whether every term is a column as it is read. */
  public boolean isPlain() {
    return terms.having(RoleTrait.MODEL).allMatch(PlannedTerm::isPlain);
  }

  Stream<List<PlannedTerm>> models() {
    return RoleTrait.MODEL.roles().stream().map(terms::get);
  }
}
