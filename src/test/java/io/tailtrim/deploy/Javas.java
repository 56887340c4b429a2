package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Java installations other than the one that runs the tests. */
final class Javas {
  private Javas() {}

  /** From JAVA_25_HOME, or beside this Java. Its absence skips a test, except in CI. */
  static Path newest() throws IOException {
    Optional<Path> home = Optional.ofNullable(System.getenv("JAVA_25_HOME")).map(Path::of);
    if (home.isEmpty()) {
      try (Stream<Path> others = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
        for (Path other : others.toList()) {
          Path release = other.resolve("release");
          if (Files.exists(release) && Files.readString(release).contains("JAVA_VERSION=\"25")) {
            home = Optional.of(other);
          }
        }
      }
    }
    String reason = "Java 25 is needed: set JAVA_25_HOME";
    assumeTrue(home.isPresent() || System.getenv("CI") != null, reason);
    assertThat(home).as(reason).isPresent();
    return home.orElseThrow();
  }

  /** A Java home whose java only reports this version, as a real one words it. */
  static Path reporting(String version, Path folder) throws IOException {
    script(folder.resolve("bin/java"), "echo 'openjdk version \"" + version + "\" 2024-01-16' >&2");
    return folder;
  }

  static void script(Path file, String body) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }
}
