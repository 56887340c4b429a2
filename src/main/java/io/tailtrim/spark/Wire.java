package io.tailtrim.spark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Values cross the cluster as bytes in Java's serial form, so that whichever serializer the session
 * uses never meets a record.
 */
public final class Wire {
  private Wire() {}

  public static byte[] write(Object value) {
    return SerializationUtils.serialize((Serializable) value);
  }

  /** Not the library's reader, which would look for classes in Spark's loader and not in ours. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller wrote the value.
  public static <T> T read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(
          "The driver and an executor have different versions of tailtrim.", e);
    }
  }
}
