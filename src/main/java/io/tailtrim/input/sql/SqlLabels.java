package io.tailtrim.input.sql;

import io.tailtrim.result.Listing;
import io.tailtrim.sample.LabelOrder;
import io.tailtrim.source.CellText;
import io.tailtrim.source.ValueLabels;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.StringRegexExpression;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;

/**
 * A column with value labels is its codes in an expression, as in Stata. A label in quotes beside
 * it stands for its code, and whatever works on text sees the labels.
 */
record SqlLabels(SqlColumns columns, UserExpression written) {
  private static final Set<String> ON_TEXT =
      Set.of(
          "lower",
          "lcase",
          "upper",
          "ucase",
          "trim",
          "concat",
          "concat_ws",
          "substr",
          "substring",
          "left",
          "right",
          "contains",
          "startswith",
          "endswith",
          "instr",
          "replace",
          "regexp_extract",
          "regexp_like",
          "regexp_replace",
          "string");

  /** Rewrites the node's own operands, and nothing deeper. */
  Expression apply(Expression node) {
    if (node instanceof BinaryComparison || node instanceof In) {
      return SqlTrees.children(node).stream()
          .filter(operand -> !labels(operand).byCode().isEmpty())
          .findFirst()
          .map(column -> SqlTrees.map(node, operand -> coded(operand, column)))
          .orElse(node);
    }
    boolean onText =
        node instanceof StringRegexExpression
            || List.of("ilike", "concat").contains(node.prettyName())
            || (node instanceof UnresolvedFunction
                && ON_TEXT.contains(node.prettyName().toLowerCase(Locale.ROOT)));
    return onText ? SqlTrees.map(node, this::labelled) : node;
  }

  private Expression coded(Expression operand, Expression column) {
    if (!(operand instanceof Literal literal && literal.dataType() instanceof StringType)) {
      return operand;
    }
    String text = literal.value().toString();
    ValueLabels labels = labels(column);
    String code = labels.codeOf(text).orElse(text);
    if (columns.trees().typeOf(stored(column)) instanceof StringType) {
      return Literal.create(code, DataTypes.StringType);
    } else if (!LabelOrder.isNumber(code)) {
      throw written.refusal(
          "compares %s with '%s', which is none of its labels. They are %s."
              .formatted(
                  column.sql(), text, Listing.quoted(List.copyOf(labels.byCode().values()))));
    }
    return Literal.create(Double.valueOf(code), DataTypes.DoubleType);
  }

  private Expression labelled(Expression operand) {
    ValueLabels labels = labels(operand);
    if (labels.byCode().isEmpty()) {
      return operand;
    }
    UDF1<String, String> label =
        code ->
            code == null
                ? null
                : labels.label(
                    labels.byCode().containsKey(code) ? code : CellText.plainNumber(code));
    return columns
        .trees()
        .call(label, DataTypes.StringType, SqlTrees.cast(operand, DataTypes.StringType));
  }

  private ValueLabels labels(Expression operand) {
    return columns
        .field(operand)
        .map(field -> ValueLabels.in(field.metadata()))
        .orElse(ValueLabels.NONE);
  }

  private Expression stored(Expression mention) {
    return columns.stored((UnresolvedAttribute) mention);
  }
}
