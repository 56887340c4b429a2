package io.tailtrim.ml;

import io.tailtrim.UsageException;
import java.util.Arrays;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** What the estimator and the model both know about the three columns that are added. */
final class ScoreColumns {
  private ScoreColumns() {}

  static Param<String> prefixParam(String uid) {
    return new Param<>(uid, "outputPrefix", "what goes before the names propensity, weight and z");
  }

  static StructType append(StructType schema, String prefix) {
    StructType result = schema;
    for (String score : RowScorer.SCORES.fieldNames()) {
      String name = prefix + score;
      if (Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        throw new UsageException(
            "The rows already have a column \""
                + name
                + "\". Choose other names with setOutputPrefix.");
      }
      result = result.add(name, DataTypes.DoubleType);
    }
    return result;
  }
}
