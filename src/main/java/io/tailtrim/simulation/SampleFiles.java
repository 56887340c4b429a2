package io.tailtrim.simulation;

import io.tailtrim.study.Choice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes a generated sample beside its destination, and then moves it there. */
public final class SampleFiles {

  public enum Format implements Choice {
    PARQUET,
    CSV;

    /** The format that a path's ending suggests. */
    public static Format of(String path) {
      return path.toLowerCase(Locale.ROOT).endsWith(".csv") ? CSV : PARQUET;
    }
  }

  private SampleFiles() {}

  public static void write(Dataset<Row> rows, String output, Format format, boolean overwrite) {
    try {
      Path given = new Path(output);
      FileSystem checked = given.getFileSystem(rows.sparkSession().sessionState().newHadoopConf());
      // The raw one neither hides checksum files nor carries them along.
      FileSystem files = checked instanceof LocalFileSystem local ? local.getRaw() : checked;
      Path target = files.makeQualified(given);
      refuseToDestroy(files, target, output, overwrite);
      Path staging = new Path(target.getParent(), "tailtrim-staging-" + UUID.randomUUID());
      try {
        rows.write().format(format.label()).option("header", true).save(staging.toString());
        FileStatus[] parts = files.listStatus(staging, path -> path.getName().startsWith("part-"));
        boolean oneFile =
            format == Format.CSV && Format.of(output) == Format.CSV && parts.length == 1;
        checked.delete(target, true);
        if (!files.rename(oneFile ? parts[0].getPath() : staging, target)) {
          throw new IOException("Cannot move the sample to " + output);
        }
      } finally {
        files.delete(staging, true);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void refuseToDestroy(
      FileSystem files, Path target, String output, boolean overwrite) throws IOException {
    if (!files.exists(target)) {
      return;
    }
    boolean isFolder = files.getFileStatus(target).isDirectory();
    FileStatus[] contents = files.listStatus(target);
    Grid.require(
        overwrite || (isFolder && contents.length == 0),
        output + " already exists. Give --overwrite to replace it.");
    Grid.require(
        !isFolder
            || Arrays.stream(contents)
                .allMatch(
                    file ->
                        file.isFile()
                            && file.getPath()
                                .getName()
                                .matches("\\.?(part-\\d+-.*|_SUCCESS(\\.crc)?)")),
        output + " holds files other than the parts of a sample, so it is not replaced.");
  }
}
