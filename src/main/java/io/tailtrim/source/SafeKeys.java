package io.tailtrim.source;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The read options, URL properties and Spark settings whose values may be shown. */
final class SafeKeys {
  private static final String FILES =
      "dateformat timestampformat quote escape multiline rownames labelrows header sep delimiter encoding"
          + " swappeddates comment inferschema nullvalue mode compression mergeschema basepath path"
          + " recursivefilelookup pathglobfilter modifiedbefore modifiedafter datetimerebasemode"
          + " int96rebasemode ignorecorruptfiles ignoremissingfiles timezone";
  private static final String TABLES =
      "versionasof timestampasof snapshot-id as-of-timestamp branch tag";
  private static final String DATABASES =
      "url driver dbtable query table user username database databasename db schema currentschema"
          + " catalog host port protocol server servername instancename service_name sid"
          + " applicationname warehouse role project projectid parentproject dataset sfurl sfuser"
          + " sfdatabase sfschema sfwarehouse sfrole httppath fetchsize partitioncolumn lowerbound"
          + " upperbound numpartitions querytimeout customschema ssl sslmode encrypt"
          + " characterencoding servertimezone";
  private static final Set<String> OPTIONS =
      Set.of(String.join(" ", FILES, TABLES, DATABASES).split(" "));

  private static final Pattern SPARK_SETTING =
      Pattern.compile(
          "spark\\.(master|app\\.name|jars(\\.packages)?|local\\.dir|serializer|cores\\.max"
              + "|submit\\.deploymode|(driver|executor)\\.(memory|cores|instances|host)"
              + "|sql\\.(extensions|catalogimplementation|catalog\\.\\w+|warehouse\\.dir"
              + "|session\\.timezone|(files|shuffle|parquet|orc|ansi|adaptive)\\.[\\w.]+))");

  private static final Pattern SECRET_WORD =
      Pattern.compile(
          "(?i)pass(?:word|wd|phrase|code)|pwd|secret|token|credential|signature|authorization"
              + "|(?:api|access|account|private|pvt|encryption)[._-]?key"
              + "|(?:^|[._-])(?:pass|sas|sig|auth|jaas)(?:$|[._-])");

  private SafeKeys() {}

  static boolean contains(String key) {
    String name = key.toLowerCase(Locale.ROOT);
    return OPTIONS.contains(name) || SPARK_SETTING.matcher(name).matches();
  }

  /** Whether a key has a word such as "password", which makes even a short value secret. */
  static boolean speaksOfSecret(String key) {
    return SECRET_WORD.matcher(key).find();
  }
}
