package io.tailtrim.cli;

import io.tailtrim.UsageException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;
import scala.Option;

/** The Spark session of one command: the caller's, spark-submit's, or an embedded one. */
final class Sessions implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String MASTER = "spark.master";
  private static final String DEPLOY_MODE = "spark.submit.deployMode";

  private final SparkSession spark;
  private final boolean startedHere;

  private Sessions(SparkSession spark, boolean startedHere) {
    this.spark = spark;
    this.startedHere = startedHere;
  }

  /**
   * A running session is used as it is. Otherwise one is started, in which whatever spark-submit
   * was given wins over these arguments.
   *
   * @param master null for every core of this machine
   */
  static Sessions open(String master, Map<String, String> conf) {
    if (!submitted()) {
      silenceUnconfiguredLogging();
    }
    return running(SparkSession.getActiveSession())
        .or(() -> running(SparkSession.getDefaultSession()))
        .map(session -> new Sessions(session, false))
        .orElseGet(() -> start(submitted() ? submittedConf(master, conf) : ownConf(master, conf)));
  }

  SparkSession spark() {
    return spark;
  }

  @Override
  public void close() {
    if (startedHere) {
      spark.stop();
    }
  }

  /** Whether spark-submit started this process, in either deploy mode. */
  static boolean submitted() {
    return Boolean.getBoolean("SPARK_SUBMIT") || System.getProperty(DEPLOY_MODE) != null;
  }

  /** Ends the program in the way that whoever started it understands. */
  static void exit(int status) {
    // YARN's application master runs the driver as a thread. It takes a return for success and an
    // exception for failure, and System.exit, even with 0, for a crash. The others read the status.
    if (submitted() && status == 0) {
      return;
    }
    if ("cluster".equals(System.getProperty(DEPLOY_MODE))
        && "yarn".equals(System.getProperty(MASTER))) {
      throw new IllegalStateException(
          "tailtrim ended with status " + status + ". The driver's standard error says why.");
    }
    System.exit(status);
  }

  private static Optional<SparkSession> running(Option<SparkSession> session) {
    return session.isDefined() && !session.get().sparkContext().isStopped()
        ? Optional.of(session.get())
        : Optional.empty();
  }

  private static Sessions start(SparkConf conf) {
    conf.setIfMissing("spark.app.name", "tailtrim");
    return new Sessions(SparkSession.builder().config(conf).getOrCreate(), true);
  }

  private static SparkConf submittedConf(String master, Map<String, String> conf) {
    SparkConf submitted = new SparkConf();
    if (master != null) {
      offer(submitted, MASTER, master);
    }
    conf.forEach((key, value) -> offer(submitted, key, value));
    return submitted;
  }

  private static void offer(SparkConf submitted, String key, String value) {
    if (!submitted.setIfMissing(key, value).get(key).equals(value)) {
      System.err.println("Using spark-submit's value of " + key + ", not the job's.");
    }
  }

  private static SparkConf ownConf(String master, Map<String, String> conf) {
    String url =
        master != null ? master : conf.getOrDefault(MASTER, System.getProperty(MASTER, "local[*]"));
    boolean local = url.matches("local(\\[(\\*|[1-9]\\d*)(\\s*,\\s*\\d+)?])?");
    if (!local && !url.startsWith("spark://")) {
      throw new UsageException(
          "The master \""
              + url
              + "\" is not local, local[N] or spark://HOST:PORT. For any other, set SPARK_HOME to"
              + " your own Spark and give --master on the command line.");
    }
    if (local) {
      // Otherwise Spark looks up this machine's name, which is slow or fails in many containers.
      Utils.setCustomHostname(LOOPBACK);
    }
    SparkConf own = new SparkConf();
    conf.forEach(own::set);
    own.set(MASTER, url)
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        // Spilled blocks are read back in every pass, and Kryo copies their arrays in bulk.
        .setIfMissing("spark.serializer", KryoSerializer.class.getName())
        .setIfMissing("spark.sql.warehouse.dir", temporaryWarehouse());
    return local ? onLoopback(own) : withOwnJar(own);
  }

  private static SparkConf onLoopback(SparkConf conf) {
    return conf.setIfMissing("spark.driver.host", LOOPBACK)
        .setIfMissing("spark.driver.bindAddress", LOOPBACK);
  }

  /** Executors elsewhere need the classes that spark-submit would have sent them. */
  private static SparkConf withOwnJar(SparkConf conf) {
    try {
      String jar =
          Sessions.class.getProtectionDomain().getCodeSource().getLocation().toURI().toString();
      String others = conf.get("spark.jars", "");
      return conf.set("spark.jars", others.isEmpty() ? jar : others + "," + jar);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Spark's default is a folder in the working directory. Nothing is stored in either. */
  private static String temporaryWarehouse() {
    String name = "tailtrim-warehouse-" + System.getProperty("user.name");
    return Path.of(System.getProperty("java.io.tmpdir"), name).toUri().toString();
  }

  /** Spark turns on its INFO log when it finds logging as the library left it. */
  private static void silenceUnconfiguredLogging() {
    if (LoggerContext.getContext(false).getConfiguration() instanceof DefaultConfiguration) {
      Configurator.setRootLevel(Level.OFF);
    }
  }
}
