package io.tailtrim.source.stored;

import io.tailtrim.DataException;
import io.tailtrim.sample.LabelOrder;
import io.tailtrim.source.MissingValues;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.ValueLabels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * How one variable's values are handed to Spark.
 *
 * @param missingCodes the sorted codes that {@code --missing-values} names, by number or by label
 */
record VariableColumn(Variable variable, MissingValues missing, double[] missingCodes)
    implements Serializable {
  private static final double MOST_DAYS = 3e6;
  private static final double SECONDS_PER_DAY = 86_400;

  static VariableColumn of(Variable variable, MissingValues missing) {
    Stream<String> byLabel =
        variable.labels().entrySet().stream()
            .filter(label -> missing.contains(label.getValue()))
            .map(Map.Entry::getKey);
    double[] codes =
        Stream.concat(missing.extra().stream(), byLabel)
            .filter(code -> variable.type().isNumber() && LabelOrder.isNumber(code))
            .mapToDouble(
                code ->
                    variable.type() == Variable.Type.FLOAT
                        ? Float.parseFloat(code)
                        : Double.parseDouble(code))
            .sorted()
            .toArray();
    return new VariableColumn(variable, missing, codes);
  }

  DataType type() {
    return switch (variable.type()) {
      case INTEGER -> DataTypes.IntegerType;
      case DATE -> DataTypes.DateType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case TIME -> DataTypes.TimestampNTZType;
      case TEXT -> DataTypes.StringType;
    };
  }

  boolean isMissing(double number) {
    return Double.isNaN(number) || Arrays.binarySearch(missingCodes, number) >= 0;
  }

  /** The current record's value as Spark holds it, or null. */
  Object read(RecordCursor records, int place) {
    if (variable.type() == Variable.Type.TEXT) {
      String text = records.text(place);
      String label = variable.labels().get(text);
      return text.isEmpty() || (label != null && missing.contains(label))
          ? null
          : UTF8String.fromString(text);
    }
    double number = records.number(place);
    if (isMissing(number)) {
      return null;
    }
    return switch (variable.type()) {
      case INTEGER -> Integer.valueOf((int) number);
      case FLOAT -> Float.valueOf((float) number);
      case DATE -> Integer.valueOf((int) Math.floor(inCalendar(number, 1)));
      case TIME -> Long.valueOf(1000 * Math.round(1000 * inCalendar(number, SECONDS_PER_DAY)));
      case DOUBLE, TEXT -> Double.valueOf(number);
    };
  }

  private double inCalendar(double count, double perDay) {
    if (Math.abs(count) > MOST_DAYS * perDay) {
      throw new DataException(
          "Column %s is formatted as dates, but one lies %s days from 1970. Correct it, or the column's format."
              .formatted(
                  SourceFailures.quote(variable.name()),
                  ValueLabels.code(Math.rint(count / perDay))));
    }
    return count;
  }
}
