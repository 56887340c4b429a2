package io.tailtrim.source.file;

import io.tailtrim.UsageException;
import io.tailtrim.storage.StorageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Collects the data files at and below some paths. */
final class FileWalk {
  private final FileSystem system;
  private final List<DataFile> files = new ArrayList<>();
  private final Map<Path, Optional<Set<String>>> streams = new HashMap<>();
  private int uncommitted;

  FileWalk(FileSystem system) {
    this.system = system;
  }

  /** A file that the user named is read, whatever a stream's log says. */
  void add(FileStatus match, boolean named) throws IOException {
    Path path = match.getPath();
    boolean mayBePart = match.isDirectory() ? path.getName().contains("=") : !named;
    collect(match, List.of(), mayBePart ? stream(path.getParent()) : Optional.empty());
  }

  /** The committed files of the stream that writes to a folder, or whose partition it is. */
  private Optional<Set<String>> stream(Path folder) throws IOException {
    if (!streams.containsKey(folder)) {
      Path log = new Path(folder, StreamLog.FOLDER);
      streams.put(
          folder,
          exists(log)
              ? Optional.of(StreamLog.committed(system, log))
              : folder.getName().contains("=") ? stream(folder.getParent()) : Optional.empty());
    }
    return streams.get(folder);
  }

  private boolean exists(Path path) throws IOException {
    try {
      return system.exists(path);
    } catch (IOException e) {
      // The right to read often ends just above the data.
      if (StorageException.isRefusal(e)) {
        return false;
      }
      throw e;
    }
  }

  private void collect(FileStatus status, List<String> folders, Optional<Set<String>> committed)
      throws IOException {
    Path path = status.getPath();
    if (!status.isDirectory()) {
      if (committed.isPresent() && !committed.get().contains(path.getName())) {
        uncommitted++;
      } else if (status.getLen() > 0) {
        String name = String.join("/", append(folders, path.getName()));
        files.add(
            new DataFile(
                path.toUri(), name, status.getLen(), status.getModificationTime(), folders));
      }
      return;
    }
    FileStatus[] children = system.listStatus(path);
    for (FileStatus child : children) {
      String name = child.getPath().getName();
      committed = name.equals(StreamLog.FOLDER) ? stream(path) : committed;
      if (FileSet.TABLE_LOGS.containsKey(name)) {
        throw new UsageException(
            "The folder %s is a %s table, whose files include deleted rows. Give it alone as --input."
                .formatted(path.getName(), FileSet.TABLE_LOGS.get(name)));
      }
    }
    for (FileStatus child : children) {
      if (!isHidden(child.getPath())) {
        String name = child.getPath().getName();
        collect(child, child.isDirectory() ? append(folders, name) : folders, committed);
      }
    }
  }

  private static List<String> append(List<String> names, String name) {
    return Stream.concat(names.stream(), Stream.of(name)).toList();
  }

  /** Spark's rule, which leaves out markers such as _SUCCESS, checksums and unfinished copies. */
  static boolean isHidden(Path path) {
    String name = path.getName();
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("._COPYING_");
  }

  List<DataFile> files() {
    return files;
  }

  int uncommitted() {
    return uncommitted;
  }
}
