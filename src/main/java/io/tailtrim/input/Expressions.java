package io.tailtrim.input;

import static org.apache.spark.sql.functions.expr;

import io.tailtrim.UsageException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** Turns what a user wrote in Spark SQL into a column that means what a statistician expects. */
final class Expressions {
  private static final Set<DataType> WHOLE =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
  private static final Set<DataType> FLOATING = Set.of(DataTypes.FloatType, DataTypes.DoubleType);

  private static final Pattern COMPARED_WITH_NUMBER =
      Pattern.compile("(?i)\\s*([<>=!]{1,2}|(not\\s+)?between)\\s*-?\\d{1,15}(?!\\w)");

  private final Dataset<Row> rows;
  private final Header header;
  private final IntFunction<StructField> fieldOf;

  /** The function gives the field of the rows that holds each column of the header. */
  Expressions(Dataset<Row> rows, Header header, IntFunction<StructField> fieldOf) {
    this.rows = rows;
    this.header = header;
    this.fieldOf = fieldOf;
  }

  Column term(String text, String option) {
    // In a filter, Spark refuses an expression that yields other than one value for each row.
    return analyse(text, option, "DOUBLE", Column::isNull);
  }

  /** Whole numbers stay whole here, so that a long id can still be matched exactly. */
  Column condition(String text) {
    return analyse(text, "--where", "BIGINT", UnaryOperator.identity());
  }

  private Column analyse(
      String text, String option, String wideType, UnaryOperator<Column> asFilter) {
    Exception failure = null;
    // A guard may not fit its place: date_add wants an int, and a column may be named "end".
    for (String sql :
        List.of(
            SqlText.replaceColumns(
                text, header, (column, rest) -> guarded(column, rest, text, wideType)),
            text)) {
      try {
        // Without the brackets "age income" would be read as age under the alias income.
        Column column = expr("(" + sql + ")");
        rows.where(asFilter.apply(column)).schema();
        return column;
      } catch (Exception e) { // Scala code throws checked exceptions undeclared.
        failure = e;
      }
    }
    throw failure instanceof AnalysisException wrong
        ? explain(wrong, text, option)
        : new IllegalStateException(failure);
  }

  private String guarded(int column, String rest, String text, String wideType) {
    StructField field = fieldOf.apply(column);
    String name = SqlText.quote(field.name());
    // Outside ANSI mode a product of ints wraps round: income * income does so above 46,340.
    if (WHOLE.contains(field.dataType()) && text.contains("*")) {
      return "CAST(" + name + " AS " + wideType + ")";
    }
    // Compared with a whole number, text is cut to one, so that "1.5" > 1 would be false.
    if (field.dataType().equals(DataTypes.StringType)
        && COMPARED_WITH_NUMBER.matcher(rest).lookingAt()) {
      return "CAST(" + name + " AS DOUBLE)";
    }
    // Spark ranks NaN above every number, so that a missing age would satisfy age > 65.
    if (FLOATING.contains(field.dataType()) && !text.toLowerCase(Locale.ROOT).contains("isnan")) {
      return "IF(isnan(" + name + "), NULL, " + name + ")";
    }
    return name;
  }

  private UsageException explain(AnalysisException failure, String text, String option) {
    Optional<String> unquoted =
        header.names().stream()
            .filter(
                name ->
                    !name.isBlank()
                        && !name.matches("\\w+")
                        && text.contains(name)
                        && !text.contains(SqlText.quote(name)))
            .max(Comparator.comparingInt(String::length));
    if (unquoted.isPresent()) {
      return new UsageException(
          "In %s, \"%s\" is not a valid expression. Write the column's name between backticks: %s."
              .formatted(option, text, SqlText.quote(unquoted.get())));
    }
    String unknown = failure.getMessageParameters().get("objectName");
    if (unknown != null
        && failure.getMessage().contains("UNRESOLVED_COLUMN")
        && !header.has(unknown.replace("`", ""))) {
      return header.unknown(unknown.replace("`", ""), option);
    }
    if (text.matches("[\\p{L}\\p{N}_ ]+") && !option.equals("--where")) {
      return header.unknown(text, option);
    }
    return new UsageException(
        "In %s, \"%s\" is neither a column nor a valid Spark SQL expression: %s"
            .formatted(option, text, failure.getMessage().strip().lines().findFirst().orElse("")),
        failure);
  }
}
