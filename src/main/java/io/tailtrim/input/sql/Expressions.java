package io.tailtrim.input.sql;

import io.tailtrim.notation.Limits;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.MissingValues;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * Turns what a user wrote in Spark SQL into a column that means what a statistician expects, on any
 * source and in any session. Every expression goes through here, in fitting and in scoring.
 */
public final class Expressions {
  /** The values of these are labels or truths, so long ids in them must stay apart. */
  private static final Set<String> EXACT = Set.of(UserExpression.WHERE, "--cluster", "--id");

  private final SqlTrees trees;
  private final SqlColumns columns;
  private final SqlDialect dialect;

  /** The function gives the name in the rows of each column of the header. */
  public Expressions(
      Dataset<Row> rows,
      ColumnNames header,
      IntFunction<String> nameOf,
      MissingValues missing,
      SqlDialect dialect) {
    this.trees = new SqlTrees(rows);
    this.columns = new SqlColumns(trees, header, nameOf, missing);
    this.dialect = dialect;
  }

  public Column column(UserExpression written) {
    SqlMistakes.check(written);
    return dialect.apply(trees.rows().sparkSession(), () -> SqlTrees.column(resolve(written)));
  }

  private Expression resolve(UserExpression written) {
    DataType widest =
        EXACT.contains(written.option())
            ? DataTypes.createDecimalType(38, 0)
            : DataTypes.DoubleType;
    AnalysisException failure = null;
    // A wide number may not fit its place: date_add wants an int.
    for (DataType wholeType : List.of(widest, DataTypes.LongType, DataTypes.IntegerType)) {
      try {
        return resolve(written, wholeType);
      } catch (AnalysisException e) {
        failure = e;
      } catch (StackOverflowError e) {
        // The limits count brackets, and CASE or NOT can be nested without any.
        throw written.refusal("is nested too deeply for Spark to read. " + Limits.ADVICE);
      }
    }
    throw SqlMistakes.explain(failure, written, columns.header());
  }

  private Expression resolve(UserExpression written, DataType wholeType) throws AnalysisException {
    // Without the brackets "age income" would be read as age under the alias income.
    Expression parsed = trees.parse("(" + SqlText.withEscapedTexts(written.text()) + ")");
    SqlConversions conversions = new SqlConversions(trees, written, columns.missing(), dialect);
    SqlOperators operators = new SqlOperators(columns, conversions, wholeType, false);
    SqlOperators stored = new SqlOperators(columns, conversions, wholeType, true);
    Expression tree =
        written.isCondition()
            ? withPushable(parsed, stored, operators.condition(parsed))
            : operators.rewrite(parsed);
    // Spark tries the expression in its own place: a condition may be no number.
    Column column = SqlTrees.column(tree);
    (written.isCondition() ? trees.rows().where(column) : trees.rows().select(column)).schema();
    return trees.resolve(conversions.mend(trees.resolve(tree)));
  }

  /**
   * A source can skip files and rows only by comparisons of bare columns. Such a part of a
   * condition is true of the stored values wherever it is true without the missing ones, so
   * repeating it in that form changes no result. It goes last, behind any part that guards it.
   */
  private static Expression withPushable(Expression part, SqlOperators stored, Expression whole) {
    if (part instanceof And both) {
      return withPushable(both.left(), stored, withPushable(both.right(), stored, whole));
    }
    return SqlTrees.nodes(part).allMatch(Expressions::isPlain)
        ? new And(whole, stored.condition(part))
        : whole;
  }

  private static boolean isPlain(Expression node) {
    return node instanceof UnresolvedAttribute
        || node instanceof Literal
        || (node instanceof BinaryComparison && !(node instanceof EqualNullSafe))
        || node instanceof In
        || node instanceof And
        || node instanceof Or
        || node instanceof Not
        || (node instanceof UnresolvedFunction && node.prettyName().equals("between"));
  }
}
