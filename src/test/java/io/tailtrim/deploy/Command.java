package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.assertj.core.api.Assertions;

/** A process as a user would start it, with none of the caller's tailtrim or Spark settings. */
final class Command {
  static final Path CHECKOUT = Path.of("").toAbsolutePath();
  static final Path JAR = CHECKOUT.resolve("target/tailtrim.jar");

  /** Only so that a hang ends: it is far beyond what any of these commands needs. */
  static final long PATIENCE_MINUTES = 10;

  record Ended(int status, String out, String err) {
    Ended succeeded() {
      assertThat(status).as("status after:%n%s%n%s", out, err).isZero();
      return this;
    }
  }

  private final ProcessBuilder builder = new ProcessBuilder();

  static Command of(Object... words) {
    Command command = new Command().with(Arrays.asList(words));
    command.builder.redirectInput(new File("/dev/null"));
    command.builder.environment().keySet().removeIf(key -> key.matches("(TAILTRIM|SPARK)_.*"));
    return command.env("JAVA_HOME", System.getProperty("java.home"));
  }

  /** The folder of jars that scripts/build collects under this name. */
  static Path jars(String runtime) {
    of(CHECKOUT.resolve("scripts/build"), runtime).run().succeeded();
    return CHECKOUT.resolve("target").resolve(runtime).resolve("jars");
  }

  static Command java(String classPath) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return of(java, "@" + CHECKOUT.resolve("conf/java.options"), "-cp", classPath);
  }

  /** A main class among the tests, with the jar, AssertJ and one runtime's jars. */
  static Command testProgram(Class<?> main, String runtime) {
    URL assertj = Assertions.class.getProtectionDomain().getCodeSource().getLocation();
    return java("%s:%s/target/test-classes:%s/*:%s"
            .formatted(JAR, CHECKOUT, jars(runtime), FileUtils.toFile(assertj)))
        .with(main.getName());
  }

  Command with(List<?> words) {
    words.forEach(word -> builder.command().add(word.toString()));
    return this;
  }

  Command with(Object... words) {
    return with(Arrays.asList(words));
  }

  Command in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  Command env(String name, Object value) {
    builder.environment().put(name, value.toString());
    return this;
  }

  Process start(Path log) throws IOException {
    return builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  Ended run() {
    try {
      Path out = Files.createTempFile("tailtrim", ".out");
      Path err = Files.createTempFile("tailtrim", ".err");
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        assertThat(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES))
            .as("%s ended", builder.command())
            .isTrue();
        return new Ended(process.exitValue(), text(out), text(err));
      } finally {
        end(process);
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Ends a process and all that it started. */
  static void end(Process process) {
    List<ProcessHandle> family = process.descendants().toList();
    process.destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }
}
