package io.tailtrim.input.sql;

import static io.tailtrim.input.sql.SqlTrees.cast;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.FloatType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;

import io.tailtrim.source.LostZeros;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/**
 * Gives a comparison, or an IN list, operands of one kind.
 *
 * @param rewrite what becomes of each operand by itself
 */
record SqlComparison(
    SqlColumns columns, SqlConversions conversions, UnaryOperator<Expression> rewrite) {

  Expression of(Expression parsed) {
    Expression node = SqlTrees.map(parsed, operand -> operand(operand, parsed));
    List<Expression> operands = SqlTrees.children(node);
    List<DataType> types = columns.trees().operandTypes(node);
    List<Expression> numbers =
        operands.stream().filter(operand -> typeOf(operand) instanceof NumericType).toList();
    // A list such as (0, '1A') is one of codes.
    boolean codes =
        types.get(0) instanceof StringType
            && types.stream().filter(StringType.class::isInstance).count() > 1;
    if (numbers.isEmpty() || codes) {
      return node;
    }
    if (types.stream().anyMatch(DatetimeType.class::isInstance)) {
      throw conversions
          .written()
          .refusal(
              "compares a date with a number. Write a date in quotes, as '2024-01-31', or take a part of it, as with year().");
    }
    if (types.stream().anyMatch(StringType.class::isInstance)) {
      // As numbers, '3.1' would also find 3.10.
      SqlTrees.children(parsed).stream()
          .flatMap(operand -> columns.field(operand).stream())
          .forEach(
              field ->
                  conversions.refuseLostZeros(field.name(), field.metadata(), LostZeros.TRAILING));
    }
    DataType ofText = typeForText(numbers);
    return SqlTrees.map(node, operand -> beside(operand, ofText, types.contains(FloatType)));
  }

  private Expression operand(Expression operand, Expression comparison) {
    if (operand instanceof Literal literal
        && literal.value() == null
        && comparison instanceof BinaryComparison
        && !(comparison instanceof EqualNullSafe)) {
      throw conversions
          .written()
          .refusal(
              "compares with null, which is never true. Write \"is null\" or \"is not null\".");
    }
    if (operand instanceof UnresolvedAttribute mention && namesMissingWord(comparison)) {
      return columns.stored(mention);
    }
    Expression done = rewrite.apply(operand);
    if (done instanceof Concat
        && (done.foldable()
            || !columns.trees().operandTypes(done).stream()
                .allMatch(StringType.class::isInstance))) {
      throw conversions
          .written()
          .refusal(
              "has || beside a comparison, and in Spark SQL || joins texts. Write \"or\" between conditions, or concat(a, b) to join.");
    }
    boolean computed = !(operand instanceof UnresolvedAttribute || operand instanceof Literal);
    return computed && SqlColumns.isFloating(typeOf(done)) ? columns.withoutNaN(done) : done;
  }

  /** Whoever writes region = 'NA' asks about the stored text. */
  private boolean namesMissingWord(Expression comparison) {
    return (comparison instanceof EqualTo || comparison instanceof In)
        && SqlTrees.children(comparison).stream()
            .anyMatch(
                operand ->
                    operand instanceof Literal literal
                        && literal.dataType() instanceof StringType
                        && columns.missing().contains(literal.value().toString()));
  }

  /** One operand of a comparison among numbers. */
  private Expression beside(Expression operand, DataType ofText, boolean singlePrecision) {
    DataType type = typeOf(operand);
    if (type instanceof StringType) {
      return conversions.number(operand, ofText);
    } else if (type.equals(BooleanType)) {
      return cast(operand, IntegerType);
    }
    // The float that is stored for 0.1 is greater than the double.
    return singlePrecision && operand instanceof Literal && type.equals(DoubleType)
        ? cast(operand, FloatType)
        : operand;
  }

  /** A double, unless that would merge long ids. */
  private DataType typeForText(List<Expression> numbers) {
    if (numbers.stream()
        .anyMatch(number -> number instanceof Literal && number.toString().matches("-?\\d{16,}"))) {
      return new DecimalType(DecimalType.MAX_PRECISION(), 0);
    }
    return numbers.stream().anyMatch(number -> typeOf(number).equals(LongType))
        ? DecimalType.SYSTEM_DEFAULT()
        : DoubleType;
  }

  private DataType typeOf(Expression node) {
    return columns.trees().typeOf(node);
  }
}
