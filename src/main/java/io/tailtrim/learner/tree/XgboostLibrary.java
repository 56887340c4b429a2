package io.tailtrim.learner.tree;

import io.tailtrim.UsageException;
import java.util.Locale;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** What to tell a user on whose machine XGBoost's native library does not load. */
final class XgboostLibrary {
  private XgboostLibrary() {}

  static UsageException unavailable(LinkageError failure) {
    String system = System.getProperty("os.name");
    return new UsageException(
        "--learner boosted needs XGBoost's native library, which did not load on "
            + system
            + " "
            + System.getProperty("os.arch")
            + " ("
            + ExceptionUtils.getRootCauseMessage(failure)
            + "). On every machine that runs Spark's tasks, "
            + remedy(system.toLowerCase(Locale.ROOT))
            + " A run without that option needs none of this.",
        failure);
  }

  private static String remedy(String system) {
    if (system.contains("mac")) {
      return "install OpenMP: brew install libomp.";
    }
    if (system.contains("windows")) {
      return "install the Microsoft Visual C++ Redistributable, which has OpenMP.";
    }
    return "install OpenMP (apt-get install libgomp1, or dnf install libgomp). The library also needs glibc on x86-64 or"
        + " ARM64, and a java.io.tmpdir that is writable and not mounted noexec.";
  }
}
