package io.tailtrim.input.sql;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import io.tailtrim.notation.Intervals;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DatetimeType;

/**
 * R's functions that Spark SQL lacks, to which formulas are translated. Saved models hold these
 * names, so each must keep its meaning.
 */
record SqlFunctionsOfR(SqlConversions conversions) {
  private interface Arithmetic extends DoubleBinaryOperator, Serializable {}

  private static final int SIGNIFICANT_DIGITS = 15;
  private static final Map<String, Arithmetic> ARITHMETIC =
      Map.of(
          "r_round",
          SqlFunctionsOfR::round,
          "r_modulo",
          SqlFunctionsOfR::modulo,
          "r_quotient",
          (x, y) -> Math.rint((x - modulo(x, y)) / y),
          "r_divide",
          (x, y) -> x / y);

  /** The call itself, unless it is one of these functions. Its arguments are already rewritten. */
  Expression apply(String name, Expression call) {
    List<Expression> parts = SqlTrees.children(call);
    Arithmetic arithmetic = ARITHMETIC.get(name);
    if (arithmetic != null && parts.size() == 2) {
      UDF2<Double, Double, Double> function =
          (x, y) -> {
            double value = x == null || y == null ? Double.NaN : arithmetic.applyAsDouble(x, y);
            return Double.isNaN(value) ? null : value;
          };
      return conversions
          .trees()
          .call(function, DoubleType, number(parts.get(0)), number(parts.get(1)));
    }
    return name.matches("r_cut|r_bin") && parts.size() > 1 && parts.get(1) instanceof Literal breaks
        ? cut(name, parts.get(0), intervals(breaks, parts.size() > 2))
        : call;
  }

  private Intervals intervals(Literal breaks, boolean closed) {
    try {
      return Intervals.of(breaks.toString(), closed);
    } catch (NumberFormatException e) {
      throw conversions
          .written()
          .refusal("has breaks that are not numbers. Write cut(x, c(18, 40, 65)).");
    }
  }

  /** r_cut gives the interval's label, and r_bin its number from 1. */
  private Expression cut(String name, Expression value, Intervals intervals) {
    boolean labelled = name.equals("r_cut");
    UDF1<Double, Object> function =
        x -> {
          int index = x == null ? Intervals.OUTSIDE : intervals.indexOf(x);
          return index == Intervals.OUTSIDE ? null : labelled ? intervals.label(index) : index + 1;
        };
    return conversions.trees().call(function, labelled ? StringType : IntegerType, number(value));
  }

  private Expression number(Expression operand) {
    DataType type = conversions.trees().typeOf(operand);
    if (type instanceof DatetimeType) {
      throw conversions
          .written()
          .refusal("uses a date as a number. Take a part of it, as with year().");
    }
    return type.typeName().startsWith("string")
        ? conversions.number(operand, DoubleType)
        : SqlTrees.cast(operand, DoubleType);
  }

  /** The exact remainder, with the sign of the divisor. */
  private static double modulo(double x, double y) {
    double rest = x % y;
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest + 0.0;
  }

  /**
   * The rule of R since 4.0.0: of the two candidates with so many digits, the one that is nearer in
   * double arithmetic, or on a tie the even one. So 0.15 rounds to 0.1.
   */
  private static double round(double x, double digits) {
    double places = Math.floor(digits + 0.5);
    double size = Math.abs(x);
    if (size == 0 || places + (Math.getExponent(size) + 0.5) * Math.log10(2) > SIGNIFICANT_DIGITS) {
      return x;
    }
    double scale = places < 0 ? 1 / StrictMath.pow(10, -places) : StrictMath.pow(10, places);
    double below = Math.floor(size * scale);
    double down = below / scale;
    double up = Math.ceil(size * scale) / scale;
    boolean takeDown = size - down < up - size || (size - down == up - size && below % 2 == 0);
    return Math.copySign(takeDown ? down : up, x) + 0.0;
  }
}
