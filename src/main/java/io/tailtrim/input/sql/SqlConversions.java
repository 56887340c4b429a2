package io.tailtrim.input.sql;

import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import io.tailtrim.DataException;
import io.tailtrim.source.CellText;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.LostZeros;
import io.tailtrim.source.MissingValues;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.UnaryMathExpression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;

/**
 * Conversions that the user did not ask for. Left to Spark, a text that does not convert becomes
 * null, and a filter then loses its row without a word.
 */
record SqlConversions(
    SqlTrees trees, UserExpression written, MissingValues missing, SqlDialect dialect) {

  /** Spark takes these from Math, whose last bit may differ between processors. */
  private static final Map<String, UDF1<Double, Double>> STRICT_MATH =
      Map.of(
          "SIN", x -> x == null ? null : StrictMath.sin(x),
          "COS", x -> x == null ? null : StrictMath.cos(x),
          "TAN", x -> x == null ? null : StrictMath.tan(x),
          "SINH", x -> x == null ? null : StrictMath.sinh(x),
          "TANH", x -> x == null ? null : StrictMath.tanh(x),
          "CBRT", x -> x == null ? null : StrictMath.cbrt(x));

  /** Mends a resolved tree. */
  Expression mend(Expression node) {
    if (node instanceof LambdaFunction) {
      return node;
    }
    Expression done = SqlTrees.map(node, this::mend);
    if (node instanceof UnaryMathExpression && STRICT_MATH.containsKey(node.prettyName())) {
      return trees.call(
          STRICT_MATH.get(node.prettyName()), DoubleType, SqlTrees.children(done).get(0));
    }
    if (!(node instanceof Cast cast)) {
      return done;
    }
    Expression value = SqlTrees.children(done).get(0);
    DataType from = cast.child().dataType();
    DataType to = cast.dataType();
    if (SqlColumns.isFloating(from) && to.equals(StringType) && dialect.plainNumbers()) {
      SqlTrees.columns(cast)
          .forEach(column -> refuseLostZeros(column.name(), column.metadata(), LostZeros.values()));
      UDF1<String, String> plain = text -> text == null ? null : CellText.plainNumber(text);
      return trees.call(plain, StringType, done);
    }
    if (!from.typeName().startsWith("string")
        || cast.getTagValue(Cast.USER_SPECIFIED_CAST()).isDefined()) {
      return done;
    } else if (to instanceof NumericType) {
      return number(value, to);
    } else if (to instanceof DatetimeType) {
      return orRefused(
          cast, done, "a date", "Write dates as '2024-01-31', or use to_date with a pattern.");
    }
    return to.equals(BooleanType)
        ? orRefused(cast, done, "true or false", "Compare it with a text in quotes.")
        : done;
  }

  /** The text as a number of this type. Yes and true are 1. */
  Expression number(Expression text, DataType type) {
    if (text instanceof Literal literal) {
      String word = String.valueOf(literal.value());
      String advice =
          missing.contains(word)
              ? "Write \"is null\" or \"is not null\" to ask about a missing value."
              : "Correct it, or name a column of codes in --categorical.";
      String digits =
          digits(word)
              .orElseThrow(() -> written.refusal("uses '" + word + "' as a number. " + advice));
      return explicit(Literal.create(digits, StringType), type);
    }
    String name = name(text);
    String fault = written.says("uses \"" + name + "\" as a number, but it holds");
    String advice = advice(ColumnNames.quoteIfNeeded(name));
    MissingValues words = missing;
    UDF1<String, String> strict =
        word ->
            words.contains(word)
                ? null
                : digits(word)
                    .orElseThrow(() -> new DataException(fault + " \"" + word + "\". " + advice));
    return explicit(trees.call(strict, StringType, text), type);
  }

  private String advice(String column) {
    String text = written.text();
    String meant =
        !written.isCondition() && text.matches("[^*()]+\\*[^*()]+")
            ? "For a slope at each level write "
                + text.replace('*', ',')
                + ","
                + text.replace('*', ':')
            : "To compare text, put the value in quotes, as in " + column + " != '0'";
    return meant + "; or write double(" + column + ") to count what is not a number as missing.";
  }

  private static Optional<String> digits(String word) {
    return CellText.digits(word).or(() -> CellText.truth(word).map(truth -> truth ? "1" : "0"));
  }

  private Expression explicit(Expression value, DataType type) {
    return trees.fill("CAST(_0 AS " + type.sql() + ")", value);
  }

  private Expression orRefused(Cast cast, Expression mended, String kind, String advice) {
    if (cast.foldable()) {
      Object text = cast.child().eval(InternalRow.empty());
      if (text != null && cast.eval(InternalRow.empty()) == null) {
        throw written.refusal("uses '" + text + "' as " + kind + ". " + advice);
      }
      return cast;
    }
    String fault = written.says("uses \"" + name(cast) + "\" as " + kind + ", but it holds");
    UDF1<String, String> refuse =
        text -> {
          if (text != null) {
            throw new DataException(fault + " \"" + text + "\". " + advice);
          }
          return null;
        };
    Expression refusal = trees.call(refuse, StringType, SqlTrees.children(mended).get(0));
    return trees.fill("coalesce(_0, _1)", mended, explicit(refusal, cast.dataType()));
  }

  /** For a column that is used as text. */
  void refuseLostZeros(String column, Metadata metadata, LostZeros... kinds) {
    for (LostZeros kind : kinds) {
      Optional<String> code = kind.example(metadata);
      if (code.isPresent()) {
        throw written.refusal(
            "uses \"%s\" as text, but it was read as numbers, so that %s lost its %s zero. Name it in --categorical."
                .formatted(column, code.get(), kind.name().toLowerCase(Locale.ROOT)));
      }
    }
  }

  /** The first column of text in the tree. */
  private String name(Expression tree) {
    return SqlTrees.columns(tree)
        .filter(column -> trees.typeOf(column).typeName().startsWith("string"))
        .map(column -> column.name().replaceAll("^`(.*)`$", "$1"))
        .findFirst()
        .orElse(written.text());
  }
}
