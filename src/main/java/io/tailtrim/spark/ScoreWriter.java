package io.tailtrim.spark;

import static org.apache.spark.sql.functions.col;

import io.tailtrim.diagnostic.RowScores;
import io.tailtrim.input.Design;
import io.tailtrim.input.Field;
import io.tailtrim.propensity.Scores;
import io.tailtrim.sample.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes each row's score, weight and Z as Parquet: one row for each row used and each outcome. */
public final class ScoreWriter {
  private static final StructType SCORES =
      new StructType()
          .add("outcome", DataTypes.StringType)
          .add("group", DataTypes.StringType)
          .add("treated", DataTypes.BooleanType)
          .add("propensity", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType)
          .add("z", DataTypes.DoubleType)
          .add("trimmed", DataTypes.BooleanType);

  private ScoreWriter() {}

  public static void write(SparkSample sample, Design design, List<RowScores> slices, String path) {
    List<Field> ids = design.fields().ids();
    StructType schema = new StructType();
    List<Column> columns = new ArrayList<>();
    Set<String> taken = new HashSet<>(List.of(SCORES.fieldNames()));
    for (int c = 0; c < ids.size(); c++) {
      String name = ids.get(c).name();
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name = "id_" + name;
      }
      schema = schema.add("id" + c, DataTypes.StringType);
      columns.add(col("id" + c).cast(ids.get(c).type()).as(name));
    }
    for (StructField field : SCORES.fields()) {
      schema = schema.add(field);
      columns.add(col(field.name()));
    }
    List<String> outcomes = design.layout().outcomes();
    Dataset<Row> scores =
        design
            .selection()
            .spark()
            .createDataFrame(
                sample.blocks().flatMap(block -> rows(block, slices, outcomes)), schema)
            .select(columns.toArray(Column[]::new));
    SparkSample.guarded(
        () -> {
          scores.write().parquet(path);
          return path;
        });
  }

  private static Iterator<Row> rows(Block block, List<RowScores> slices, List<String> outcomes) {
    List<Row> rows = new ArrayList<>();
    for (RowScores slice : slices) {
      String outcome = outcomes.get(slice.slice().outcome());
      slice
          .slice()
          .read(
              block,
              tile -> {
                Scores scores = tile.get(slice.z().propensity());
                double[] z = tile.get(slice.z());
                for (int i = 0; i < tile.size(); i++) {
                  List<Object> values = new ArrayList<>(Arrays.asList(tile.ids(i)));
                  Collections.addAll(
                      values,
                      outcome,
                      slice.slice().group(),
                      tile.treated(),
                      scores.of(true)[i],
                      1 / scores.own()[i],
                      z[i],
                      slice.trimmed(tile, i));
                  rows.add(RowFactory.create(values.toArray()));
                }
              });
    }
    return rows.iterator();
  }
}
