package io.tailtrim.spark.scan;

import io.tailtrim.storage.StorageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.vectorized.ColumnVectorUtils;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.TaskCompletionListener;

/** The batches of one task's Parquet files. Each holds until the next is looked for. */
final class ParquetBatches implements Iterator<ColumnarBatch> {
  private final TaskContext task = TaskContext.get();
  private final ParquetScan.Request request;
  private final Configuration conf = new Configuration(false);
  private final Iterator<PartitionedFile> files;
  private String fileName;
  private ParquetSplit split;
  private final WritableColumnVector[] stored;
  private ColumnVector[] columns;
  private int rows;

  ParquetBatches(ParquetScan.Request request, List<PartitionedFile> files) {
    this.request = request;
    this.files = files.iterator();
    request.hadoop().forEach(conf::set);
    stored = OnHeapColumnVector.allocateColumns(request.batchRows(), request.stored());
    task.addTaskCompletionListener((TaskCompletionListener) done -> closeFile());
  }

  @Override
  public boolean hasNext() {
    task.killTaskIfInterrupted();
    try {
      while (rows == 0 && (split != null || files.hasNext())) {
        if (split == null) {
          open(files.next());
        }
        rows = split.read(stored, request.batchRows());
        if (rows == 0) {
          closeFile();
        }
      }
      return rows > 0;
    } catch (IOException | ParquetRuntimeException | ReflectiveOperationException e) {
      // Spark's own reader would fare no better with a file system that fails.
      if (StorageException.mayPass(e)) {
        throw new StorageException("Cannot read " + fileName, e);
      }
      // The file's form, or the decoder's, is not what this reader expects. Spark's own reader
      // either copes, or says what is wrong with the file.
      throw new ColumnBatches.Unfit(
          "tailtrim's Parquet reader left %s to Spark's own (%s)."
              .formatted(fileName, ExceptionUtils.getRootCauseMessage(e)),
          e);
    }
  }

  private void open(PartitionedFile file) throws IOException, ReflectiveOperationException {
    fileName = file.toPath().getName();
    split = new ParquetSplit(request);
    split.open(file, conf);
    Arrays.stream(stored).forEach(vector -> vector.setDictionary(null));
    StructField[] inPath = request.inPaths().fields();
    columns = Arrays.copyOf(stored, stored.length + inPath.length, ColumnVector[].class);
    for (int c = 0; c < inPath.length; c++) {
      ConstantColumnVector value =
          new ConstantColumnVector(request.batchRows(), inPath[c].dataType());
      ColumnVectorUtils.populate(value, file.partitionValues(), c);
      columns[stored.length + c] = value;
    }
  }

  private void closeFile() {
    try {
      IOUtils.close(split);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      split = null;
    }
  }

  @Override
  public ColumnarBatch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    ColumnarBatch batch = new ColumnarBatch(columns, rows);
    rows = 0;
    return batch;
  }
}
