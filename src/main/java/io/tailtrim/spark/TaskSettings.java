package io.tailtrim.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import scala.Option;
import scala.collection.Iterator;

/**
 * A session's SQL settings, for work that runs outside a query. Spark's readers and expressions
 * look them up in the active session on the driver, and among a task's properties on an executor.
 * Only a query's own action, such as {@code collect}, puts them there.
 */
final class TaskSettings implements Serializable {
  private final transient SparkSession spark;
  private final Map<String, String> settings;

  TaskSettings(SparkSession spark) {
    this.spark = spark;
    settings = new HashMap<>(spark.sessionState().conf().settings());
    settings.keySet().removeIf(key -> !key.startsWith("spark."));
  }

  /**
   * Does work on the driver with the settings in force, both for the code that Spark generates
   * there and for every job that the work starts, such as a shuffle or a subquery.
   */
  <T> T during(Supplier<T> work) {
    SparkContext context = spark.sparkContext();
    Option<SparkSession> active = SparkSession.getActiveSession();
    Map<String, String> before = new HashMap<>();
    settings.keySet().forEach(key -> before.put(key, context.getLocalProperty(key)));
    try {
      SparkSession.setActiveSession(spark);
      settings.forEach(context::setLocalProperty);
      return work.get();
    } finally {
      before.forEach(context::setLocalProperty);
      if (active.isDefined()) {
        SparkSession.setActiveSession(active.get());
      } else {
        SparkSession.clearActiveSession();
      }
    }
  }

  /** The same elements, with the settings in force even when a later job computes them again. */
  <T> JavaRDD<T> around(JavaRDD<T> source) {
    return new Entered<>(source, settings).toJavaRDD();
  }

  /** Not a mapPartitions, whose function runs after the source has compiled its expressions. */
  private static final class Entered<T> extends RDD<T> {
    private final RDD<T> source;
    private final Map<String, String> settings;

    Entered(JavaRDD<T> source, Map<String, String> settings) {
      super(source.rdd(), source.classTag());
      this.source = source.rdd();
      this.settings = settings;
    }

    @Override
    public Partition[] getPartitions() {
      return source.partitions();
    }

    @Override
    public Iterator<T> compute(Partition partition, TaskContext task) {
      task.getLocalProperties().putAll(settings);
      return source.iterator(partition, task);
    }
  }
}
