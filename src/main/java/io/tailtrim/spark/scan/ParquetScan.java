package io.tailtrim.spark.scan;

import io.tailtrim.UsageException;
import io.tailtrim.sample.SerialForm;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.FileScanRDD;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.internal.SessionState;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.Option;
import scala.collection.Iterator;
import scala.reflect.ClassTag;

/**
 * A scan that Spark has planned, with its partitions, filters and decoders, but with Parquet's
 * reader opened here. That alone lets it have {@link ParquetMemory} and {@link ParquetCodecs}, and
 * give batches of any number of columns.
 */
final class ParquetScan {
  /** The session's setting that, if false, leaves every file to Spark's own reader. */
  static final String SWITCH = "spark.tailtrim.parquet.fastReader";

  private static final Set<DataType> OTHER_TYPES =
      Set.of(DataTypes.BooleanType, DataTypes.StringType);

  /** The filters that may skip row groups and pages, and the session's settings for them. */
  record Pushdown(List<Filter> filters, boolean decimals, boolean strings, int longestList)
      implements Serializable {}

  /**
   * What every task needs.
   *
   * @param stored the columns to read from the files
   * @param inPaths the columns that follow those, from the names of folders
   * @param hadoop the settings of the file systems
   */
  record Request(
      StructType stored,
      StructType inPaths,
      boolean caseSensitive,
      int batchRows,
      Pushdown pushdown,
      Map<String, String> hadoop)
      implements Serializable {}

  /** Holds each partition's list of files. As the scan's child it runs where those are. */
  private static final class FileLists extends RDD<FilePartition> {
    private final FileScanRDD scan;

    FileLists(FileScanRDD scan) {
      super(scan, ClassTag.apply(FilePartition.class));
      this.scan = scan;
    }

    @Override
    public Partition[] getPartitions() {
      return scan.partitions();
    }

    @Override
    public Iterator<FilePartition> compute(Partition partition, TaskContext task) {
      // Opens no file, and has the bytes that the task reads shown among Spark's metrics.
      scan.iterator(partition, task);
      return Option.apply((FilePartition) partition).iterator();
    }
  }

  private ParquetScan() {}

  /** Empty unless the scan reads only numbers, truths and text from ordinary Parquet files. */
  static Optional<JavaRDD<ColumnarBatch>> of(FileSourceScanExec scan) {
    HadoopFsRelation relation = scan.relation();
    StructType stored = scan.requiredSchema();
    SessionState session = relation.sparkSession().sessionState();
    // Table formats extend the class, as to leave out deleted rows.
    if (relation.fileFormat().getClass() != ParquetFileFormat.class
        || !isSwitchedOn(session.conf())
        || !session.conf().parquetVectorizedReaderEnabled()
        || ColumnBatches.maySkipFiles(session.conf(), scan)
        || !Arrays.stream(stored.fields()).allMatch(ParquetScan::isPlain)
        || !Arrays.equals(
            scan.schema().fieldNames(),
            ArrayUtils.addAll(stored.fieldNames(), relation.partitionSchema().fieldNames()))
        || !(scan.inputRDD() instanceof FileScanRDD files)) {
      return Optional.empty();
    }
    if (ParquetInternals.FOUND.isEmpty()) {
      throw new ColumnBatches.Unfit(
          "This build of Spark decodes Parquet in a way that tailtrim's reader does not know. Set %s=false to stop trying it."
              .formatted(SWITCH),
          null);
    }
    // As bytes, because Spark 3's Kryo cannot read a record back.
    Broadcast<byte[]> request =
        JavaSparkContext.fromSparkContext(files.context())
            .broadcast(SerialForm.write(request(scan, session)));
    return Optional.of(
        new FileLists(files)
            .toJavaRDD()
            .flatMap(
                part ->
                    new ParquetBatches(SerialForm.read(request.value()), List.of(part.files()))));
  }

  private static boolean isSwitchedOn(SQLConf conf) {
    String value = conf.getConfString(SWITCH, "true").strip();
    if (!value.matches("(?i)true|false")) {
      throw new UsageException("%s is \"%s\". Set it to true or false.".formatted(SWITCH, value));
    }
    return Boolean.parseBoolean(value);
  }

  /** Metadata may give a column a default value, or a number by which to find it. */
  private static boolean isPlain(StructField column) {
    return (column.dataType() instanceof NumericType || OTHER_TYPES.contains(column.dataType()))
        && column.metadata().equals(Metadata.empty());
  }

  private static Request request(FileSourceScanExec scan, SessionState session) {
    SQLConf conf = session.conf();
    Map<String, String> hadoop = new HashMap<>();
    session
        .newHadoopConfWithOptions(scan.relation().options())
        .forEach(setting -> hadoop.put(setting.getKey(), setting.getValue()));
    return new Request(
        scan.requiredSchema(),
        scan.relation().partitionSchema(),
        conf.caseSensitiveAnalysis(),
        conf.parquetVectorizedReaderBatchSize(),
        new Pushdown(
            conf.parquetFilterPushDown()
                ? QueryPlans.list(scan, "pushedDownFilters", Filter.class)
                : List.of(),
            conf.parquetFilterPushDownDecimal(),
            conf.parquetFilterPushDownStringPredicate(),
            conf.parquetFilterPushDownInFilterThreshold()),
        hadoop);
  }
}
