package io.tailtrim.spark.scan;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Predicate$;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.internal.SQLConf;

/**
 * A filter that computes no more of a row than Spark's own would. That matters under ANSI mode,
 * where {@code visits > 0 and cost / visits > 5} fails if the division is reached with no visits.
 */
final class BatchFilter implements Serializable {
  static final BatchFilter NONE = new BatchFilter(List.of());

  /** A row is dropped at the first of these that is false or null. */
  private final List<Expression> conditions;

  private BatchFilter(List<Expression> conditions) {
    this.conditions = conditions;
  }

  /**
   * @param wholeStage whether Spark would generate the filter's code as part of a whole stage,
   *     which moves the tests for null
   * @param bind turns the names of columns into their positions
   */
  static BatchFilter of(FilterExec filter, boolean wholeStage, UnaryOperator<Expression> bind) {
    return new BatchFilter(
        conjuncts(filter.condition())
            .sorted(Comparator.comparingInt(part -> wholeStage ? turn(part, filter) : 0))
            .map(bind)
            .toList());
  }

  private static Stream<Expression> conjuncts(Expression condition) {
    return condition instanceof And both
        ? Stream.concat(conjuncts(both.left()), conjuncts(both.right()))
        : Stream.of(condition);
  }

  /** A stored column is tested for null before the other conditions, and a computed one after. */
  private static int turn(Expression condition, FilterExec filter) {
    if (condition instanceof IsNotNull test && filter.isNullIntolerant(test.child())) {
      return test.child() instanceof Attribute ? -1 : 1;
    }
    return 0;
  }

  /** For the current task. */
  Predicate<InternalRow> compile() {
    // Otherwise whatever occurs twice in a condition is computed first, before its guard.
    SQLConf unshared = new SQLConf();
    TaskContext task = TaskContext.get();
    task.getLocalProperties()
        .forEach((key, value) -> unshared.settings().put((String) key, (String) value));
    unshared.setConfString("spark.sql.subexpressionElimination.enabled", "false");
    BasePredicate[] tests =
        SQLConf.withExistingConf(
            unshared,
            () ->
                conditions.stream().map(Predicate$.MODULE$::create).toArray(BasePredicate[]::new));
    for (BasePredicate test : tests) {
      test.initialize(task.partitionId());
    }
    return row -> {
      for (BasePredicate test : tests) {
        if (!test.eval(row)) {
          return false;
        }
      }
      return true;
    };
  }
}
