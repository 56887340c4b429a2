package io.tailtrim.spark.scan;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.VectorizedColumnReader;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;

/** Reads the row groups in one range of one Parquet file. */
final class ParquetSplit implements Closeable {
  private final ParquetInternals spark = ParquetInternals.FOUND.orElseThrow();
  private final ParquetMemory memory = new ParquetMemory();
  private final ParquetScan.Request request;
  private final VectorizedColumnReader[] decoders;
  private ParquetFileReader reader;

  /** The file's own name for each column asked for; null where it has none. */
  private String[] names;

  private long left;

  ParquetSplit(ParquetScan.Request request) {
    this.request = request;
    decoders = new VectorizedColumnReader[request.stored().length()];
  }

  void open(PartitionedFile part, Configuration conf)
      throws IOException, ReflectiveOperationException {
    HadoopInputFile file = HadoopInputFile.fromPath(part.toPath(), conf);
    ParquetReadOptions.Builder options =
        HadoopReadOptions.builder(conf, part.toPath())
            .withRange(part.start(), part.start() + part.length())
            .withAllocator(memory)
            .withCodecFactory(new ParquetCodecs(HadoopCodecs.newFactory(conf, 0), memory));
    try {
      reader = ParquetFileReader.open(file, options.build());
    } catch (RuntimeException e) {
      // Parquet has no class of exception for a file that lacks its footer.
      if (e.getClass() == RuntimeException.class) {
        throw new IOException(e.getMessage(), e);
      }
      throw e;
    }
    Optional<FilterPredicate> predicate =
        request.pushdown().filters().isEmpty()
            ? Optional.empty()
            : ParquetInternals.predicate(schema(), request);
    if (predicate.isPresent()) {
      reader.close();
      reader =
          ParquetFileReader.open(
              file, options.withRecordFilter(FilterCompat.get(predicate.get())).build());
    }
    chooseColumns();
  }

  private MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  private void chooseColumns() throws IOException {
    Map<String, List<Type>> byName =
        schema().getFields().stream().collect(Collectors.groupingBy(type -> key(type.getName())));
    List<Type> chosen = new ArrayList<>();
    String[] asked = request.stored().fieldNames();
    names = new String[asked.length];
    for (int c = 0; c < asked.length; c++) {
      for (Type type : byName.getOrDefault(key(asked[c]), List.of())) {
        if (names[c] != null
            || !type.isPrimitive()
            || type.isRepetition(Type.Repetition.REPEATED)) {
          throw new IOException("\"" + asked[c] + "\" is not one column of plain values.");
        }
        names[c] = type.getName();
        chosen.add(type);
      }
    }
    reader.setRequestedSchema(new MessageType(schema().getName(), chosen));
  }

  private String key(String name) {
    return request.caseSensitive() ? name : name.toLowerCase(Locale.ROOT);
  }

  /** Fills the vectors with at most so many rows, and returns how many: 0 at the end. */
  int read(WritableColumnVector[] vectors, int most)
      throws IOException, ReflectiveOperationException {
    while (left == 0) {
      if (!nextRowGroup()) {
        return 0;
      }
    }
    int rows = (int) Math.min(most, left);
    for (int c = 0; c < vectors.length; c++) {
      vectors[c].reset();
      if (decoders[c] == null) {
        vectors[c].putNulls(0, rows);
      } else {
        spark.read(decoders[c], rows, vectors[c]);
      }
    }
    left -= rows;
    return rows;
  }

  private boolean nextRowGroup() throws IOException, ReflectiveOperationException {
    memory.giveBack();
    PageReadStore pages = reader.readNextFilteredRowGroup();
    if (pages == null) {
      return false;
    }
    String writer = reader.getFileMetaData().getCreatedBy();
    left = pages.getRowCount();
    for (int c = 0; c < names.length; c++) {
      if (names[c] != null) {
        decoders[c] =
            spark.decoder(schema().getColumnDescription(new String[] {names[c]}), pages, writer);
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    if (reader != null) {
      reader.close();
      reader = null;
    }
    memory.giveBack();
  }
}
