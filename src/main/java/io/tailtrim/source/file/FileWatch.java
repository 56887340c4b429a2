package io.tailtrim.source.file;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.source.SourceOptions;
import io.tailtrim.storage.StorageException;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Notices that a source's files are no longer those that were listed when it was opened. */
public final class FileWatch {
  private final SourceOptions options;
  private Storage storage;
  private List<DataFile> listed = List.of();

  public FileWatch(SourceOptions options) {
    this.options = options;
  }

  /** Lists the source's files, and remembers their sizes and times. */
  public FileSet list(Storage storage) throws IOException {
    FileSet files = FileSet.of(storage, options);
    this.storage = storage;
    listed = files.files();
    return files;
  }

  /** Files that were added in the meantime do no harm, since the run keeps to the first list. */
  public void requireUnchanged() {
    Map<URI, DataFile> present = listed.isEmpty() ? Map.of() : listAgain();
    for (DataFile before : listed) {
      DataFile after = present.get(before.uri());
      if (after == null) {
        throw changed(before, "it was removed or emptied");
      } else if (after.bytes() != before.bytes()) {
        throw changed(before, "it had " + before.bytes() + " bytes and now has " + after.bytes());
      } else if (after.modified() != before.modified()) {
        throw changed(before, "it was written again");
      }
    }
  }

  /**
   * Repeats the listing, since an object store may report another time for a file asked for alone.
   */
  private Map<URI, DataFile> listAgain() {
    Map<URI, DataFile> present = new HashMap<>();
    try {
      FileSet.of(storage, options).files().forEach(file -> present.put(file.uri(), file));
      return present;
    } catch (UsageException | DataException nothingLeftToRead) {
      return Map.of();
    } catch (IOException e) {
      throw new StorageException(
          "Cannot check that the input stayed the same during the run",
          new IOException(options.secrets().mask(SourceFailures.reason(e))));
    }
  }

  private static StorageException changed(DataFile file, String how) {
    return new StorageException(
        file.name() + " changed during the run",
        new IOException(how),
        "Run again when nothing is writing to it.");
  }
}
