package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** A server on loopback, which says that it is ready by writing its address to a file. */
record Server(Process process, Path folder, String url) implements AutoCloseable {

  /** A master and two workers. The folder becomes a SPARK_HOME. */
  static Server standalone(int spark, Path folder) throws IOException, InterruptedException {
    Command script = Command.of(Command.CHECKOUT.resolve("scripts/standalone"), spark, folder);
    return start(script, folder, "master-url");
  }

  static Server hdfs(Path folder) throws IOException, InterruptedException {
    Command java = Command.java(Command.jars("hdfs") + "/*");
    return start(java.with("src/it/MiniHdfs.java", folder), folder, "url");
  }

  private static Server start(Command command, Path folder, String addressFile)
      throws IOException, InterruptedException {
    Path log = Files.createDirectories(folder).resolve("server.log");
    Path address = folder.resolve(addressFile);
    Process process = command.start(log);
    Instant limit = Instant.now().plus(Duration.ofMinutes(Command.PATIENCE_MINUTES));
    while (!Files.exists(address) && process.isAlive() && Instant.now().isBefore(limit)) {
      Thread.sleep(100);
    }
    if (!Files.exists(address)) {
      Command.end(process);
    }
    assertThat(address).as("the address after:%n%s", Files.readString(log)).exists();
    return new Server(process, folder, Files.readString(address).strip());
  }

  @Override
  public void close() {
    Command.end(process);
  }
}
