package io.tailtrim.input.sql;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;

/** Spark's expression trees over one frame, by the few methods that link on Spark 3.5 and 4. */
public record SqlTrees(Dataset<Row> rows) {
  private static final String SPARK_4_BRIDGE = "org.apache.spark.sql.classic.ExpressionUtils";

  public Expression parse(String sql) {
    try {
      return rows.sparkSession().sessionState().sqlParser().parseExpression(sql);
    } catch (AnalysisException e) {
      return ExceptionUtils.rethrow(e);
    }
  }

  /** The SQL with the parts in place of _0, _1 and so on. */
  Expression fill(String sql, Expression... parts) {
    return fill(parse(sql), parts);
  }

  private static Expression fill(Expression node, Expression... parts) {
    return node instanceof UnresolvedAttribute blank
        ? parts[Integer.parseInt(blank.name().substring(1))]
        : map(node, child -> fill(child, parts));
  }

  <A, R> Expression call(UDF1<A, R> function, DataType result, Expression argument) {
    return map(resolve(udf(function, result).apply(lit(""))), blank -> argument);
  }

  <A, B, R> Expression call(
      UDF2<A, B, R> function, DataType result, Expression first, Expression second) {
    Iterator<Expression> arguments = List.of(first, second).iterator();
    return map(resolve(udf(function, result).apply(lit(""), lit(""))), blank -> arguments.next());
  }

  /** Fails, as a filter does, on an expression that yields other than one value for each row. */
  Expression resolve(Expression tree) throws AnalysisException {
    return resolve(column(tree));
  }

  private Expression resolve(Column column) {
    LogicalPlan plan = rows.where(column.isNull()).queryExecution().analyzed();
    while (plan instanceof Project outer) {
      plan = outer.child();
    }
    return ((IsNull) ((Filter) plan).condition()).child();
  }

  /** The null type for a part that has none by itself, such as a lambda's variable. */
  public DataType typeOf(Expression tree) {
    if (tree.resolved() || tree instanceof Cast) {
      return tree.dataType();
    } else if (isArithmeticOnDoubles(tree)) {
      return DataTypes.DoubleType;
    }
    try {
      return resolve(tree).dataType();
    } catch (AnalysisException unresolved) {
      return DataTypes.NullType;
    }
  }

  /** Spares a long sum from being resolved anew for each of its terms. */
  private static boolean isArithmeticOnDoubles(Expression tree) {
    return (tree instanceof Add
            || tree instanceof Subtract
            || tree instanceof Multiply
            || tree instanceof Divide)
        && children(tree).stream()
            .allMatch(
                operand ->
                    operand instanceof Cast && operand.dataType().equals(DataTypes.DoubleType));
  }

  List<DataType> operandTypes(Expression node) {
    return children(node).stream().map(this::typeOf).toList();
  }

  static Expression cast(Expression tree, DataType type) {
    return new Cast(tree, type, Option.empty());
  }

  static Expression map(Expression node, UnaryOperator<Expression> change) {
    return node.mapChildren(change::apply);
  }

  static List<Expression> children(Expression node) {
    List<Expression> children = new ArrayList<>();
    map(
        node,
        child -> {
          children.add(child);
          return child;
        });
    return children;
  }

  /** The node and everything under it, from left to right. A long chain takes no stack. */
  static Stream<Expression> nodes(Expression tree) {
    List<Expression> nodes = new ArrayList<>();
    Deque<Expression> waiting = new ArrayDeque<>(List.of(tree));
    while (!waiting.isEmpty()) {
      Expression node = waiting.pop();
      nodes.add(node);
      List<Expression> children = children(node);
      Collections.reverse(children);
      children.forEach(waiting::push);
    }
    return nodes.stream();
  }

  static Stream<Attribute> columns(Expression tree) {
    return nodes(tree).filter(Attribute.class::isInstance).map(Attribute.class::cast);
  }

  static Column column(Expression tree) {
    try {
      try {
        return Column.class.getConstructor(Expression.class).newInstance(tree);
      } catch (NoSuchMethodException sinceSpark4) {
        return (Column)
            Class.forName(SPARK_4_BRIDGE).getMethod("column", Expression.class).invoke(null, tree);
      }
    } catch (InvocationTargetException e) {
      return ExceptionUtils.rethrow(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Spark cannot take an expression's tree.", e);
    }
  }
}
