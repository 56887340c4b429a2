package io.tailtrim.source.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The log in which a Spark stream lists the files that it has committed. Spark's own reader of it
 * serves only a whole folder that has never been moved.
 */
final class StreamLog {
  static final String FOLDER = "_spark_metadata";

  private StreamLog() {}

  /** The names of the committed files, which are unique. */
  static Set<String> committed(FileSystem system, Path log) throws IOException {
    List<Path> batches =
        Stream.of(system.listStatus(log, file -> file.getName().matches("\\d{1,18}(\\.compact)?")))
            .map(FileStatus::getPath)
            .sorted(
                Comparator.comparing(
                    (Path file) -> -Long.parseLong(file.getName().replace(".compact", ""))))
            .toList();
    Set<String> names = new HashSet<>();
    ObjectMapper json = new ObjectMapper();
    for (Path batch : batches) {
      try (BufferedReader lines =
          new BufferedReader(new InputStreamReader(system.open(batch), StandardCharsets.UTF_8))) {
        lines.readLine(); // The version.
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          JsonNode entry = json.readTree(line);
          if (entry.path("action").asText().equals("add")) {
            names.add(new Path(entry.path("path").asText()).getName());
          }
        }
      }
      // A compact batch stands for all before it.
      if (batch.getName().endsWith(".compact")) {
        break;
      }
    }
    return names;
  }
}
