package io.tailtrim.storage;

import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;

/** Local files under the scheme {@code unsteady}, which change under a task or fill the disk. */
public final class UnsteadyFileSystem extends RawLocalFileSystem {
  interface Change {
    void apply(java.nio.file.Path file) throws IOException;
  }

  /** Made once, to the next file that a task opens. */
  static final AtomicReference<Change> CHANGE = new AtomicReference<>();

  /** The disk is full for files whose names end with this, unless it is null. */
  static volatile String fullFor;

  static String path(java.nio.file.Path local) {
    TestSpark.session()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.unsteady.impl", UnsteadyFileSystem.class.getName());
    return "unsteady:" + local.toAbsolutePath();
  }

  @Override
  public URI getUri() {
    return URI.create("unsteady:///");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    // The inherited status finds its permissions through a URI that must be a local one.
    FileStatus own = super.getFileStatus(path);
    return new FileStatus(
        own.getLen(), own.isDirectory(), 1, 1 << 20, own.getModificationTime(), own.getPath());
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    Change change = TaskContext.get() == null ? null : CHANGE.getAndSet(null);
    if (change != null) {
      change.apply(pathToFile(path).toPath());
    }
    return super.open(path, buffer);
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    if (fullFor != null && path.getName().endsWith(fullFor)) {
      // Every write to this device fails as one to a full disk does.
      Files.createSymbolicLink(
          Files.createDirectories(pathToFile(path.getParent()).toPath()).resolve(path.getName()),
          java.nio.file.Path.of("/dev/full"));
      return new FSDataOutputStream(createOutputStream(path, true), null);
    }
    return super.create(path, overwrite, buffer, copies, block, progress);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    return create(path, overwrite, buffer, copies, block, progress);
  }

  // The inherited one starts a chmod process for every file.
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
