package io.tailtrim.accuracy;

import io.tailtrim.accuracy.KnownEffects.Score;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.apache.spark.sql.SparkSession;

/**
 * What scripts/accuracy runs: a line for each data set, and then the rows of docs/validation.md.
 */
public final class AccuracyTable {
  private AccuracyTable() {}

  /** The folder, the collection, and then the numbers of the sets unless all are wanted. */
  public static void main(String[] args) {
    String name = args[1];
    List<String> sets = List.of(args).subList(2, args.length);
    IntPredicate wanted = set -> sets.isEmpty() || sets.contains(String.valueOf(set));
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate()) {
      KnownEffects collections = new KnownEffects(spark, Path.of(args[0]));
      List<Score> scores =
          name.equals("acic2016")
              ? collections.acic2016(wanted)
              : collections.stacked(name, wanted);
      scores.forEach(
          s ->
              System.out.printf(
                  Locale.ROOT,
                  "%3d %s %+.5f %.4f %s%n",
                  s.set(),
                  s.estimand(),
                  s.error(),
                  s.length(),
                  s.covers() ? "hit" : "miss"));
      // The settings were chosen on the odd sets, and in ACIC 2017 on the first 16.
      IntPredicate heldOut = set -> name.equals("acic2017") ? set > 16 : set % 2 == 0;
      System.out.println("\n                  sets   error  covers  length");
      for (String estimand : scores.stream().map(Score::estimand).distinct().toList()) {
        List<Score> own = scores.stream().filter(s -> s.estimand().equals(estimand)).toList();
        print(estimand + ", all", own);
        print(estimand + ", held out", own.stream().filter(s -> heldOut.test(s.set())).toList());
      }
      System.out.printf(
          Locale.ROOT,
          "core-seconds for each set, with the start of Java and Spark: %.1f%n",
          ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis()
              / 1e3
              / (double) scores.stream().mapToInt(Score::set).distinct().count());
    }
  }

  private static void print(String name, List<Score> scores) {
    if (!scores.isEmpty()) {
      System.out.printf(
          Locale.ROOT,
          "%-17s %4d  %.4f  %5.0f%%  %6.3f%n",
          name,
          scores.size(),
          Math.sqrt(
              scores.stream().mapToDouble(s -> s.error() * s.error()).average().orElseThrow()),
          100.0 * (double) scores.stream().filter(Score::covers).count() / scores.size(),
          scores.stream().mapToDouble(Score::length).average().orElseThrow());
    }
  }
}
