package io.tailtrim.input.sql;

import io.tailtrim.notation.Brackets;
import io.tailtrim.source.ColumnNames;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.ValueKind;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * What a column is inside an expression: null wherever it would be missing as a term of its own.
 *
 * @param nameOf the frame's name for each column of the header
 */
record SqlColumns(
    SqlTrees trees, ColumnNames header, IntFunction<String> nameOf, MissingValues missing) {

  /** The column as it is stored. */
  Expression stored(UnresolvedAttribute mention) {
    String name = mention.sql();
    OptionalInt column =
        Brackets.tokens(name).size() == 1 ? header.find(name) : OptionalInt.empty();
    Expression stored =
        column.isPresent() ? UnresolvedAttribute.quoted(nameOf.apply(column.getAsInt())) : mention;
    // Spark rounds a product of decimals to as few as six places.
    return trees.typeOf(stored) instanceof DecimalType decimal && decimal.scale() > 0
        ? SqlTrees.cast(stored, DataTypes.DoubleType)
        : stored;
  }

  /** The frame's column, if the operand is no more than a column's name. */
  Optional<StructField> field(Expression operand) {
    if (!(operand instanceof UnresolvedAttribute mention)
        || Brackets.tokens(mention.sql()).size() != 1) {
      return Optional.empty();
    }
    return header.find(mention.sql()).stream()
        .mapToObj(nameOf)
        .flatMap(
            name ->
                Stream.of(trees.rows().schema().fields())
                    .filter(field -> field.name().equals(name)))
        .findFirst();
  }

  Expression value(UnresolvedAttribute mention) {
    Expression value = stored(mention);
    DataType type = trees.typeOf(value);
    if (type instanceof StringType) {
      MissingValues words = missing;
      UDF1<String, Boolean> isMissing = words::contains;
      return trees.fill(
          "IF(_0, NULL, _1)", trees.call(isMissing, DataTypes.BooleanType, value), value);
    }
    ValueKind kind = ValueKind.of(type);
    String number =
        switch (kind) {
          case DATE, TIMESTAMP -> "unix_micros(CAST(_0 AS TIMESTAMP)) / 86400e6";
          default -> "_0";
        };
    Expression stored = value;
    for (double code : missing.codes(kind)) {
      Literal literal = Literal.create(code, DataTypes.DoubleType);
      value = trees.fill("IF(" + number + " = _1, NULL, _2)", stored, literal, value);
    }
    return isFloating(type) ? withoutNaN(value) : value;
  }

  /** Spark ranks NaN above every number, so that a missing age would satisfy age > 65. */
  Expression withoutNaN(Expression number) {
    return trees.fill("nanvl(_0, NULL)", number);
  }

  static boolean isFloating(DataType type) {
    return type.equals(DataTypes.FloatType) || type.equals(DataTypes.DoubleType);
  }
}
