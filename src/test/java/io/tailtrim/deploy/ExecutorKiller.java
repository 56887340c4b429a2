package io.tailtrim.deploy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.storage.RDDBlockId;

/**
 * Halts one executor as it begins its second pass over blocks that it has cached, so the loss falls
 * inside the fit however fast the machine is.
 */
public final class ExecutorKiller implements SparkPlugin, ExecutorPlugin {
  /** A file, created by the one executor that dies. */
  static final String MARKER = "spark.test.marker";

  /** Optional: a folder whose files replace those of {@link #SOURCE} at that moment. */
  static final String REPLACEMENT = "spark.test.replacement";

  static final String SOURCE = "spark.test.source";

  private static final int MORE_RDDS_THAN_A_RUN_MAKES = 500;

  private final Set<Integer> passes = new HashSet<>();

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return this;
  }

  @Override
  public synchronized void onTaskStart() {
    TaskContext task = TaskContext.get();
    if (holdsBlock(task.partitionId()) && passes.add(task.stageId()) && passes.size() == 2) {
      try {
        Files.createFile(Path.of(setting(MARKER)));
        replaceSource();
        Runtime.getRuntime().halt(137);
      } catch (FileAlreadyExistsException ignored) {
        // Another executor was first.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static boolean holdsBlock(int partition) {
    return IntStream.range(0, MORE_RDDS_THAN_A_RUN_MAKES)
        .mapToObj(rdd -> new RDDBlockId(rdd, partition))
        .anyMatch(block -> SparkEnv.get().blockManager().getStatus(block).isDefined());
  }

  private static void replaceSource() throws IOException {
    if (!setting(REPLACEMENT).isEmpty()) {
      try (Stream<Path> files = Files.list(Path.of(setting(REPLACEMENT)))) {
        for (Path file : files.toList()) {
          Path original = Path.of(setting(SOURCE)).resolve(file.getFileName());
          Files.move(file, original, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private static String setting(String key) {
    return SparkEnv.get().conf().get(key, "");
  }
}
