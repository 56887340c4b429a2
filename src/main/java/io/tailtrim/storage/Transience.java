package io.tailtrim.storage;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Seekable;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.io.compress.CompressionInputStream;
import org.apache.hadoop.security.AccessControlException;

/** Tells the failures that may pass from those that will repeat. */
final class Transience {
  private static final List<Class<? extends IOException>> REFUSALS =
      List.of(
          FileNotFoundException.class,
          NoSuchFileException.class,
          AccessDeniedException.class,
          AccessControlException.class,
          FileAlreadyExistsException.class,
          ParentNotDirectoryException.class,
          UnsupportedFileSystemException.class);

  /** Java reports any failure to open a local file as "not found", with the system's reason. */
  private static final Pattern BUSY =
      Pattern.compile("Too many open files|No space left|Stale file handle|Input/output error");

  /** SQL states: a lost connection, a rollback, a lack of resources, a server that restarts. */
  private static final Pattern PASSING_STATE = Pattern.compile("08(?!004).*|40.*|53.*|57P0[123]");

  private static final Pattern CORE_STREAM =
      Pattern.compile("(java\\.io|org\\.apache\\.hadoop\\.fs)\\.[^.]+");

  private Transience() {}

  static boolean mayPass(Throwable failure) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    if (causes.stream().anyMatch(StorageException.class::isInstance)) {
      return true;
    }
    return causes.stream().noneMatch(Transience::isRefusal)
        && causes.stream().anyMatch(Transience::isPassing);
  }

  static boolean isRefusal(Throwable cause) {
    return REFUSALS.stream().anyMatch(type -> type.isInstance(cause))
        && !BUSY.matcher(Objects.toString(cause.getMessage())).find();
  }

  private static boolean isPassing(Throwable cause) {
    if (cause instanceof SQLException sql) {
      // DriverManager gives a URL that no driver takes the state of a failed connection.
      return !Objects.toString(sql.getMessage()).startsWith("No suitable driver")
          && (sql instanceof SQLTransientException
              || sql instanceof SQLRecoverableException
              || PASSING_STATE.matcher(Objects.toString(sql.getSQLState())).matches());
    }
    // Hadoop wraps a failure of a local disk, such as a lack of space, in an Error.
    if (cause instanceof FSError
        || cause instanceof SocketException
        || cause instanceof InterruptedIOException
        || cause instanceof UnknownHostException) {
      return true;
    }
    // Decoders throw plain IOExceptions too, so only the place of the throw tells the two apart.
    return cause instanceof IOException
        && !isDamage(cause)
        && Arrays.stream(cause.getStackTrace()).anyMatch(Transience::isInFileSystem);
  }

  /**
   * Whether the file itself is at fault. An early end means that only if Java or Hadoop reports it;
   * from a cloud store's connector it means a dropped connection.
   */
  private static boolean isDamage(Throwable cause) {
    StackTraceElement[] frames = cause.getStackTrace();
    return cause instanceof ChecksumException
        || (cause instanceof EOFException
            && frames.length > 0
            && CORE_STREAM.matcher(frames[0].getClassName()).matches());
  }

  private static boolean isInFileSystem(StackTraceElement frame) {
    try {
      Class<?> type =
          Class.forName(
              frame.getClassName(), false, Thread.currentThread().getContextClassLoader());
      return FileSystem.class.isAssignableFrom(type)
          || (Seekable.class.isAssignableFrom(type)
              && !CompressionInputStream.class.isAssignableFrom(type));
    } catch (ClassNotFoundException | LinkageError generatedOrAbsent) {
      return false;
    }
  }
}
