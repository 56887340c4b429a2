package io.tailtrim.input.sql;

import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;

/**
 * The settings under which expressions are read, whatever the session's own are. Spark writes them
 * into an expression as it resolves it, so they hold wherever it is later computed.
 *
 * @param plainNumbers whether 52.0 as text is "52", as it is for a column of integers
 */
public record SqlDialect(String timeZone, boolean plainNumbers) {
  /** Off, so that a division by zero gives no value, as the logarithm of zero does. */
  public static final boolean ANSI = false;

  public static final SqlDialect FIXED = new SqlDialect("UTC", true);

  /** For a saved model that records no time zone, and was fitted in its session's. */
  public static SqlDialect ofSession(SparkSession spark) {
    return new SqlDialect(spark.sessionState().conf().sessionLocalTimeZone(), false);
  }

  /** Does the work with these settings in force for this thread alone. */
  <T> T apply(SparkSession spark, Supplier<T> work) {
    SQLConf conf = spark.sessionState().conf().clone();
    conf.setConfString("spark.sql.ansi.enabled", String.valueOf(ANSI));
    conf.setConfString("spark.sql.session.timeZone", timeZone);
    conf.setConfString("spark.sql.caseSensitive", "false");
    conf.setConfString("spark.sql.timestampType", "TIMESTAMP_LTZ");
    conf.setConfString("spark.sql.parser.escapedStringLiterals", "false");
    conf.setConfString("spark.sql.parser.quotedRegexColumnNames", "false");
    conf.setConfString("spark.sql.variable.substitute", "false");
    return SQLConf.withExistingConf(conf, work::get);
  }
}
