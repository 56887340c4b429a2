package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JarIT {
  @Test
  void holdsNoClassOfSparkScalaHadoopOrAnyoneElse() throws IOException {
    assertThat(classes())
        .contains("io/tailtrim/cli/Main")
        .allMatch(name -> name.startsWith("io/tailtrim/") || name.startsWith("ml/dmlc/xgboost4j/"));
    try (JarFile jar = new JarFile(Command.JAR.toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
          .isEqualTo("io.tailtrim.cli.Main");
    }
  }

  /** The JVM links lazily, so running the jar would check only the paths that the run took. */
  @ParameterizedTest
  @ValueSource(strings = {"spark-3.5.0", "spark-3", "spark-4.0.0", "spark-4"})
  void everyReferenceLinks(String spark) throws IOException {
    List<String> own = classes().stream().filter(name -> !name.contains("/shaded/")).toList();
    try (Linkage linkage = new Linkage(Command.JAR, Command.jars(spark))) {
      assertThat(own.stream().flatMap(linkage::faults)).isEmpty();
    }
  }

  @Test
  void theCheckOfReferencesNoticesAMethodThatSpark4Dropped() throws IOException {
    try (Linkage linkage =
        new Linkage(Command.CHECKOUT.resolve("target/test-classes"), Command.jars("spark-4"))) {
      assertThat(linkage.faults("io/tailtrim/deploy/JarIT$OnlyOnSpark3"))
          .singleElement()
          .asString()
          .contains("Column.expr");
    }
  }

  static final class OnlyOnSpark3 {
    Object expression(org.apache.spark.sql.Column column) {
      return column.expr();
    }
  }

  private static List<String> classes() throws IOException {
    try (JarFile jar = new JarFile(Command.JAR.toFile())) {
      return jar.stream()
          .map(JarEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .map(name -> name.substring(0, name.length() - ".class".length()))
          .toList();
    }
  }
}
