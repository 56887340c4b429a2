package io.tailtrim.source.table;

import io.tailtrim.source.file.DataFile;
import io.tailtrim.source.file.FileSet;
import java.net.URI;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The columns of folders named {@code column=value}, in layouts where Spark does not find them. */
final class FolderColumns {
  private FolderColumns() {}

  /**
   * Spark finds them only below a single root, when every folder is such a column and every file
   * has the same ones. Otherwise it passes over files or columns. It would also merge the codes 3.1
   * and 3.10.
   */
  static boolean sparkFindsThem(FileSet files) {
    List<String> keys = List.copyOf(files.files().get(0).partition().keySet());
    return (keys.isEmpty() || (files.roots().size() == 1 && files.uncommitted() == 0))
        && files.files().stream()
            .allMatch(
                file ->
                    file.folders().size() == keys.size()
                        && List.copyOf(file.partition().keySet()).equals(keys))
        && keys.stream()
            .noneMatch(
                key ->
                    wouldMerge(
                        files.files().stream().map(file -> file.partition().get(key)).toList()));
  }

  /** Whether two of the values are one number, and not just as 1 and 1.0 are. */
  private static boolean wouldMerge(Collection<String> values) {
    List<Double> numbers =
        values.stream()
            .filter(value -> value != null && !value.matches("-?[1-9]\\d{15,}"))
            .map(value -> value.replaceFirst("(?<=\\d)\\.0*$", ""))
            .distinct()
            .map(value -> NumberUtils.toDouble(value, Double.NaN))
            .filter(number -> !number.isNaN())
            .toList();
    return Set.copyOf(numbers).size() < numbers.size();
  }

  /**
   * Adds the columns to rows that come straight from the files. A value that a file stores itself
   * is kept.
   */
  static Dataset<Row> add(Dataset<Row> rows, FileSet files) {
    List<String> names =
        files.files().stream().flatMap(f -> f.partition().keySet().stream()).distinct().toList();
    if (names.isEmpty()) {
      return rows;
    }
    Column path = rows.metadataColumn("_metadata").getField("file_path");
    Map<String, Column> added = new LinkedHashMap<>();
    for (String name : names) {
      Map<String, String> values = new HashMap<>();
      for (DataFile file : files.files()) {
        String value = file.partition().get(name);
        values.put(folderOf(file.uri()), value == null || value.isEmpty() ? null : value);
      }
      Column text = functions.udf(new ValueOfFile(values), DataTypes.StringType).apply(path);
      added.put(
          name,
          List.of(rows.columns()).contains(name)
              ? functions.coalesce(
                  SparkTable.column(name), text.cast(rows.schema().apply(name).dataType()))
              : text.cast(typeOf(values.values())));
    }
    return rows.withColumns(added);
  }

  /** The type that Spark gives such a column, unless that would merge two of its values. */
  private static DataType typeOf(Collection<String> values) {
    if (wouldMerge(values)) {
      return DataTypes.StringType;
    } else if (allMatch(values, "[+-]?\\d{1,18}")) {
      return DataTypes.LongType;
    } else if (allMatch(values, "[+-]?\\d{0,15}\\.?\\d{1,15}")) {
      return DataTypes.DoubleType;
    }
    return allMatch(values, "\\d{4}-\\d\\d-\\d\\d") ? DataTypes.DateType : DataTypes.StringType;
  }

  private static boolean allMatch(Collection<String> values, String pattern) {
    return values.stream().filter(Objects::nonNull).allMatch(value -> value.matches(pattern));
  }

  private static String folderOf(URI file) {
    return file.getPath().substring(0, file.getPath().lastIndexOf('/'));
  }

  private static final class ValueOfFile implements UDF1<String, String> {
    private final Map<String, String> byFolder;
    private transient String lastFile;
    private transient String lastValue;

    ValueOfFile(Map<String, String> byFolder) {
      this.byFolder = byFolder;
    }

    @Override
    public String call(String file) {
      if (!file.equals(lastFile)) {
        String folder = folderOf(URI.create(file));
        if (!byFolder.containsKey(folder)) {
          throw new IllegalStateException(folder + " appeared while the files were being read.");
        }
        lastValue = byFolder.get(folder);
        lastFile = file;
      }
      return lastValue;
    }
  }
}
