package io.tailtrim.spark.scan;

import io.tailtrim.input.load.KeptRows;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.RowToColumnConverter;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * A filter and expressions applied to the column batches of files. Spark would copy every column
 * into rows for them; here its compiled expressions read only the values they need, and the other
 * columns pass through.
 */
final class BatchQuery implements Serializable {
  private static final Set<DataType> OTHER_TYPES =
      Set.of(
          DataTypes.BooleanType, DataTypes.StringType, DataTypes.DateType, DataTypes.TimestampType);

  private final BatchFilter filter;
  private final List<Expression> columns;

  /** Both are bound to the positions of the files' columns. */
  private BatchQuery(BatchFilter filter, List<Expression> columns) {
    this.filter = filter;
    this.columns = columns;
  }

  /** Empty unless the plan only filters and computes columns from files that the reader takes. */
  static Optional<JavaRDD<ColumnarBatch>> of(
      SparkPlan whole, Function<FileSourceScanExec, Optional<JavaRDD<ColumnarBatch>>> reader) {
    SparkPlan top = whole instanceof WholeStageCodegenExec stage ? stage.child() : whole;
    SparkPlan plan = top instanceof ProjectExec project ? project.child() : top;
    FilterExec filter = plan instanceof FilterExec where ? where : null;
    plan = filter == null ? plan : filter.child();
    plan = plan instanceof ColumnarToRowExec toRows ? toRows.child() : plan;
    plan = plan instanceof InputAdapter adapter ? adapter.child() : plan;
    List<Expression> selected =
        QueryPlans.list(
            top, top instanceof ProjectExec ? "projectList" : "output", Expression.class);
    if (!(plan instanceof FileSourceScanExec scan)
        // A random number must be drawn in Spark's own order.
        || !Stream.concat(Stream.ofNullable(filter).map(FilterExec::condition), selected.stream())
            .allMatch(Expression::deterministic)
        || !selected.stream().allMatch(BatchQuery::fitsVector)) {
      return Optional.empty();
    }
    List<ExprId> stored =
        QueryPlans.list(scan, "output", Attribute.class).stream().map(Attribute::exprId).toList();
    BatchQuery query =
        new BatchQuery(
            filter == null
                ? BatchFilter.NONE
                : BatchFilter.of(
                    filter, whole instanceof WholeStageCodegenExec, part -> bind(part, stored)),
            selected.stream().map(column -> bind(column, stored)).toList());
    return reader.apply(scan).map(batches -> batches.mapPartitions(query::apply));
  }

  private static boolean fitsVector(Expression column) {
    return column instanceof Attribute
        || column.dataType() instanceof NumericType
        || OTHER_TYPES.contains(column.dataType());
  }

  private static Expression bind(Expression node, List<ExprId> stored) {
    if (node instanceof Attribute column) {
      return new BoundReference(stored.indexOf(column.exprId()), column.dataType(), true);
    }
    return node instanceof Alias alias
        ? bind(alias.child(), stored)
        : node.mapChildren(child -> bind(child, stored));
  }

  private Iterator<ColumnarBatch> apply(Iterator<ColumnarBatch> batches) {
    Predicate<InternalRow> keeps = filter.compile();
    List<ColumnMaker> makers = columns.stream().map(BatchQuery::maker).toList();
    return IteratorUtils.transformedIterator(
        batches,
        batch -> {
          int[] rows = new int[batch.numRows()];
          int count = 0;
          for (int i = 0; i < rows.length; i++) {
            rows[count] = i;
            count += keeps.test(batch.getRow(i)) ? 1 : 0;
          }
          ColumnVector[] made = new ColumnVector[makers.size()];
          for (int c = 0; c < made.length; c++) {
            made[c] = makers.get(c).make(batch, rows, count);
          }
          return new ColumnarBatch(made, count);
        });
  }

  private interface ColumnMaker {
    /** The column for the first so many of these rows. It holds until the next call. */
    ColumnVector make(ColumnarBatch batch, int[] rows, int count);
  }

  private static ColumnMaker maker(Expression column) {
    if (column instanceof BoundReference stored) {
      return (batch, rows, count) ->
          count == batch.numRows()
              ? batch.column(stored.ordinal())
              : new KeptRows(batch.column(stored.ordinal()), rows, count);
    }
    UnsafeProjection compute = UnsafeProjection.create(column);
    compute.initialize(TaskContext.getPartitionId());
    StructType schema = new StructType().add("value", column.dataType());
    RowToColumnConverter append = new RowToColumnConverter(schema);
    WritableColumnVector[] values = OnHeapColumnVector.allocateColumns(1, schema);
    return (batch, rows, count) -> {
      values[0].reset();
      for (int i = 0; i < count; i++) {
        append.convert(compute.apply(batch.getRow(rows[i])), values);
      }
      return values[0];
    };
  }
}
