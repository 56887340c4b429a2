package io.tailtrim.spark.scan;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.execution.SparkPlan;

/** Looks into the plans of either line of Spark. */
final class QueryPlans {
  private QueryPlans() {}

  /** By reflection, because these methods return another type of list in Spark 4. */
  static <T> List<T> list(SparkPlan plan, String method, Class<T> type) {
    try {
      List<T> items = new ArrayList<>();
      Object found = plan.getClass().getMethod(method).invoke(plan);
      for (var rest = ((scala.collection.Iterable<?>) found).iterator(); rest.hasNext(); ) {
        items.add(type.cast(rest.next()));
      }
      return items;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Spark has no " + method + ".", e);
    }
  }
}
