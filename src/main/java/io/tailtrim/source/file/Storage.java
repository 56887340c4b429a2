package io.tailtrim.source.file;

import io.tailtrim.DataException;
import io.tailtrim.UsageException;
import io.tailtrim.source.SourceFailures;
import io.tailtrim.storage.StorageException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.sql.SparkSession;

/** Opens files on any Hadoop file system, on the driver or on an executor. */
public final class Storage implements Serializable {
  private static final int BUFFER_BYTES = 1 << 16;

  // Hadoop's settings stay serialized, since every task receives them and few open a file.
  private final byte[] settings;
  private transient Configuration configuration;

  private Storage(Configuration configuration) {
    this.configuration = configuration;
    HashMap<String, String> all = new HashMap<>();
    configuration.forEach(setting -> all.put(setting.getKey(), setting.getValue()));
    settings = SerializationUtils.serialize(all);
  }

  public static Storage of(SparkSession spark, Map<String, String> readOptions) {
    Configuration configuration = spark.sessionState().newHadoopConf();
    readOptions.forEach(configuration::set);
    return new Storage(configuration);
  }

  public FileSystem fileSystem(Path path) throws IOException {
    FileSystem system = path.getFileSystem(configuration());
    // The checksum layer refuses a file edited since Spark wrote it, and any name with a colon.
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }

  /**
   * The file's bytes as stored, from an offset. A failure of the file system is unchecked, so that
   * no decoder takes it for damage or for the end of the file.
   */
  public InputStream openAt(DataFile file, long offset) throws IOException {
    FSDataInputStream in = null;
    try {
      in = fileSystem(file.path()).open(file.path());
      in.seek(offset);
    } catch (IOException e) {
      IOUtils.closeStream(in);
      throw failed(file, e);
    }
    InputStream guarded =
        new ProxyInputStream(in) {
          @Override
          protected void handleIOException(IOException e) {
            throw failed(file, e);
          }
        };
    return new BufferedInputStream(guarded, (int) Math.min(BUFFER_BYTES, file.bytes() + 1));
  }

  /** The file's content, decompressed. */
  public InputStream open(DataFile file) throws IOException {
    InputStream in = openAt(file, 0);
    try {
      return Compression.of(this, file, in).decompress(this, file, in);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeStream(in);
      throw e;
    }
  }

  public byte[] head(DataFile file, int bytes) throws IOException {
    try (InputStream in = open(file)) {
      return in.readNBytes(bytes);
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  private static RuntimeException failed(DataFile file, IOException failure) {
    if (StorageException.isRefusal(failure)) {
      return new UsageException(
          "Cannot read " + file.name() + ": " + SourceFailures.reason(failure));
    }
    return failure instanceof ChecksumException
        ? damaged(file, failure)
        : new StorageException("Cannot read " + file.name(), failure);
  }

  /** The refusal of a file that could not be decompressed or decoded. */
  public static DataException damaged(DataFile file, IOException failure) {
    return new DataException(
        "%s cannot be read to its end (%s). Check that it was copied whole."
            .formatted(file.name(), SourceFailures.reason(failure)));
  }

  boolean isCompressed(DataFile file) throws IOException {
    try (InputStream in = openAt(file, 0)) {
      return Compression.of(this, file, in) != Compression.NONE;
    }
  }

  public synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration(false);
      SerializationUtils.<Map<String, String>>deserialize(settings).forEach(configuration::set);
    }
    return configuration;
  }
}
