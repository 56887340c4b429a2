package io.tailtrim.spark.scan;

import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Optional;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFilters;
import org.apache.spark.sql.execution.datasources.parquet.VectorizedColumnReader;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import scala.Option;

/**
 * Spark's decoder of Parquet columns and its translation of filters, which it does not publish.
 * Neither is told how to treat old calendars, so they must not meet dates or times.
 */
final class ParquetInternals {
  /** Empty on a version of Spark where they have another form. */
  static final Optional<ParquetInternals> FOUND = find();

  private static final String AS_STORED = "CORRECTED";

  private final Constructor<VectorizedColumnReader> newDecoder;
  private final Method readBatch;

  private ParquetInternals() throws NoSuchMethodException {
    Class<String> text = String.class;
    Class<WritableColumnVector> vector = WritableColumnVector.class;
    newDecoder =
        VectorizedColumnReader.class.getConstructor(
            ColumnDescriptor.class,
            boolean.class,
            PageReadStore.class,
            ZoneId.class,
            text,
            text,
            text,
            text,
            VersionParser.ParsedVersion.class);
    readBatch =
        VectorizedColumnReader.class.getDeclaredMethod(
            "readBatch", int.class, vector, vector, vector);
    readBatch.setAccessible(true);
  }

  private static Optional<ParquetInternals> find() {
    try {
      return Optional.of(new ParquetInternals());
    } catch (NoSuchMethodException
        | InaccessibleObjectException
        | SecurityException
        | LinkageError anotherSpark) {
      return Optional.empty();
    }
  }

  VectorizedColumnReader decoder(ColumnDescriptor column, PageReadStore pages, String createdBy)
      throws ReflectiveOperationException {
    boolean required = column.getMaxDefinitionLevel() == 0;
    return newDecoder.newInstance(
        column, required, pages, null, AS_STORED, "UTC", AS_STORED, "UTC", writer(createdBy));
  }

  /** The decoder allows for some writers' faults. Null where the file does not say. */
  private static VersionParser.ParsedVersion writer(String createdBy) {
    try {
      return VersionParser.parse(createdBy);
    } catch (VersionParser.VersionParseException | RuntimeException unknown) {
      return null;
    }
  }

  void read(VectorizedColumnReader decoder, int rows, WritableColumnVector into)
      throws ReflectiveOperationException {
    readBatch.invoke(decoder, rows, into, null, null);
  }

  /** What Parquet can use of the filters to skip row groups and pages. */
  static Optional<FilterPredicate> predicate(MessageType file, ParquetScan.Request request)
      throws ReflectiveOperationException {
    Constructor<?> constructor = ParquetFilters.class.getConstructors()[0];
    ParquetScan.Pushdown pushdown = request.pushdown();
    // The last is new in Spark 4.
    Object[] arguments = {
      file,
      false,
      false,
      pushdown.decimals(),
      pushdown.strings(),
      pushdown.longestList(),
      request.caseSensitive(),
      null,
      Option.empty()
    };
    ParquetFilters translator;
    try {
      translator =
          (ParquetFilters)
              constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount()));
    } catch (IllegalArgumentException e) {
      throw new ReflectiveOperationException("ParquetFilters takes other arguments.", e);
    }
    return pushdown.filters().stream()
        .map(translator::createFilter)
        .filter(Option::isDefined)
        .map(Option::get)
        .reduce(FilterApi::and);
  }
}
