package io.tailtrim.source.table;

import io.tailtrim.UsageException;
import io.tailtrim.source.file.FileSet;
import io.tailtrim.source.file.Storage;
import io.tailtrim.storage.StorageException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Refuses files that belong to a table with a log, since only the log knows which are current. */
public final class EnclosingTable {
  private EnclosingTable() {}

  public static void refuse(Storage storage, FileSet files) throws IOException {
    Set<Path> seen = new HashSet<>();
    for (Path root : files.roots()) {
      FileSystem system = storage.fileSystem(root);
      Path folder = withoutLinks(system, root).getParent();
      for (; folder != null && seen.add(folder); folder = folder.getParent()) {
        String format = formatOf(system, folder);
        if (format != null) {
          throw new UsageException(
              ("%s lies inside the %s table %s, whose files include deleted and superseded rows."
                      + " Give the table's folder as --input, and choose its rows with --where.")
                  .formatted(files.shown(), format, folder.toUri().getPath()));
        }
      }
    }
  }

  private static Path withoutLinks(FileSystem system, Path path) throws IOException {
    return system instanceof RawLocalFileSystem local
        ? system.makeQualified(new Path(null, null, local.pathToFile(path).getCanonicalPath()))
        : path;
  }

  private static String formatOf(FileSystem system, Path folder) throws IOException {
    try {
      return FileSet.tableFormat(system, folder);
    } catch (IOException e) {
      // The right to read often ends at some folder above the data.
      if (StorageException.isRefusal(e)) {
        return null;
      }
      throw e;
    }
  }
}
