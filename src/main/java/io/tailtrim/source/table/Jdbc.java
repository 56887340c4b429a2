package io.tailtrim.source.table;

import io.tailtrim.UsageException;
import io.tailtrim.source.SourceOptions;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.apache.spark.util.Utils;

/** The read options that a database needs, and that its user should not have to know. */
final class Jdbc {
  private static final String FETCH_ROWS = "10000";

  private Jdbc() {}

  /** The options that apply unless the user gives others. */
  static Map<String, String> defaults(SourceOptions options) {
    String url = options.readOption("url");
    if (url == null) {
      return Map.of();
    }
    // Without a fetch size the drivers of PostgreSQL and MySQL hold the whole table in memory.
    Map<String, String> defaults = new HashMap<>(Map.of("fetchsize", FETCH_ROWS));
    if (url.startsWith("jdbc:mysql:") && !url.contains("useCursorFetch")) {
      defaults.put("useCursorFetch", "true");
    }
    if (options.readOption("driver") == null) {
      Driver driver = driverOf(url).orElseThrow(() -> noDriver(options.secrets().mask(url)));
      defaults.put("driver", driver.getClass().getName());
    }
    return defaults;
  }

  /** Spark asks DriverManager, which does not see the jars that were added after Java started. */
  private static Optional<Driver> driverOf(String url) {
    Iterator<Driver> drivers =
        ServiceLoader.load(Driver.class, Utils.getContextOrSparkClassLoader()).iterator();
    while (true) {
      try {
        if (!drivers.hasNext()) {
          return registered(url);
        }
        Driver driver = drivers.next();
        if (driver.acceptsURL(url)) {
          return Optional.of(driver);
        }
      } catch (ServiceConfigurationError | SQLException ignored) {
        // Another database's broken driver must not hide the one that is wanted.
      }
    }
  }

  private static Optional<Driver> registered(String url) {
    try {
      return Optional.of(DriverManager.getDriver(url));
    } catch (SQLException none) {
      return Optional.empty();
    }
  }

  private static UsageException noDriver(String url) {
    return new UsageException(
        "No JDBC driver takes the URL %s. Check it, and add the driver with --conf spark.jars=DRIVER.jar."
            .formatted(url));
  }
}
