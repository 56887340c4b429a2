package io.tailtrim.source.file;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The files that a path, a folder or a glob names, in a fixed order.
 *
 * @param shown the path as given, without secrets
 * @param roots what the path or the glob matched
 * @param tableFormat the format of a folder that must be read through its log, else null
 * @param uncommitted how many files were left out because a stream has not committed them
 */
public record FileSet(
    String shown, List<Path> roots, List<DataFile> files, String tableFormat, int uncommitted) {
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][\\w+.-]*:/.*");
  private static final Pattern GLOB_CHARACTER = Pattern.compile("[\\\\*?\\[\\]{}]");
  static final Map<String, String> TABLE_LOGS = Map.of("_delta_log", "delta", ".hoodie", "hudi");

  public static FileSet of(Storage storage, SourceOptions options) throws IOException {
    String input = options.input();
    String shown = options.secrets().mask(input);
    if (input.isBlank()) {
      throw new UsageException("--input is empty. Give a file, a folder or a glob.");
    }
    if (input.startsWith("jdbc:")) {
      throw new UsageException(
          "--input takes a path. For a database give --format jdbc --read-option url=URL"
              + " --read-option dbtable=TABLE.");
    }
    try {
      Path path = SCHEME.matcher(input).matches() ? new Path(input) : new Path(null, null, input);
      return list(storage.fileSystem(path), path, shown);
    } catch (UsageException | DataException e) {
      throw e;
    } catch (RuntimeException e) {
      // Hadoop reports a malformed path and a missing connector unchecked.
      throw SourceFailures.unreadable(options, e);
    }
  }

  private static FileSet list(FileSystem system, Path path, String shown) throws IOException {
    List<FileStatus> matches = match(system, path);
    if (matches.isEmpty()) {
      throw new UsageException("No file or folder matches " + shown + ". Check --input.");
    }
    List<Path> roots = matches.stream().map(FileStatus::getPath).toList();
    FileWalk walk = new FileWalk(system);
    for (FileStatus match : matches) {
      String tableFormat = match.isDirectory() ? tableFormat(system, match.getPath()) : null;
      if (tableFormat != null) {
        return new FileSet(shown, roots, List.of(), tableFormat, 0);
      }
      walk.add(match, matches.size() == 1 && match.getPath().getName().equals(path.getName()));
    }
    List<DataFile> files = walk.files();
    if (files.isEmpty()) {
      throw new DataException(
          walk.uncommitted() > 0
              ? shown
                  + " has only files that its stream has not committed. Wait for the first batch."
              : shown + " is empty. Give a file with a header and rows; a pipe cannot be read.");
    }
    files.sort(Comparator.comparing(DataFile::uri));
    // Spark would find the uncommitted files again below the roots.
    List<Path> read = walk.uncommitted() > 0 ? files.stream().map(DataFile::path).toList() : roots;
    return new FileSet(shown, read, files, null, walk.uncommitted());
  }

  /** A path that exists is taken literally, even if it would also be a glob. */
  private static List<FileStatus> match(FileSystem system, Path path) throws IOException {
    try {
      return List.of(system.getFileStatus(path));
    } catch (FileNotFoundException e) {
      FileStatus[] matches = system.globStatus(path, match -> !FileWalk.isHidden(match));
      return matches == null ? List.of() : List.of(matches);
    }
  }

  /** The format of a folder that must be read through its log; null for any other. */
  public static String tableFormat(FileSystem system, Path folder) throws IOException {
    for (Map.Entry<String, String> log : TABLE_LOGS.entrySet()) {
      if (system.exists(new Path(folder, log.getKey()))) {
        return log.getValue();
      }
    }
    Path metadata = new Path(folder, "metadata");
    boolean iceberg =
        system.exists(metadata)
            && system.listStatus(metadata, file -> file.getName().endsWith(".metadata.json")).length
                > 0;
    return iceberg ? "iceberg" : null;
  }

  /** The roots as Spark's readers must get them, since they take every path for a glob. */
  public String[] escapedRoots() {
    return roots.stream().map(FileSet::escaped).toArray(String[]::new);
  }

  public static String escaped(Path path) {
    return GLOB_CHARACTER.matcher(path.toString()).replaceAll("\\\\$0");
  }

  public List<DataFile> first(int count) {
    return files.subList(0, Math.min(count, files.size()));
  }

  public long bytes() {
    return files.stream().mapToLong(DataFile::bytes).sum();
  }

  Instant modified() {
    return Instant.ofEpochMilli(files.stream().mapToLong(DataFile::modified).max().orElseThrow());
  }
}
