package io.tailtrim.sample;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Values cross the cluster as bytes in Java's serial form, so that whichever serializer the session
 * uses never meets a record.
 */
public final class SerialForm {
  private SerialForm() {}

  public static byte[] write(Object value) {
    return SerializationUtils.serialize((Serializable) value);
  }

  /** Not the library's reader, which would look for classes in Spark's loader and not in ours. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller wrote the value.
  public static <T> T read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(
          "The class %s is missing here, although another part of the cluster has it. Give the driver and the executors the same jars."
              .formatted(e.getMessage()),
          e);
    } catch (InvalidClassException e) {
      throw new IllegalStateException(
          "The class %s could not be read as it was written. Check that the driver and the executors have the same versions of tailtrim and Spark."
              .formatted(e.classname),
          e);
    } catch (IOException e) {
      throw new IllegalStateException(
          "A value sent between the driver and an executor could not be read (%s).".formatted(e),
          e);
    }
  }
}
