package io.tailtrim.result;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.tailtrim.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The one JSON dialect of results and saved models: records, with snake_case names. */
public final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  public static String write(Object value) {
    try {
      return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Reads a value, calling it {@code what} if it is malformed. */
  public static <T> T read(String json, Class<T> type, String what) {
    try {
      return MAPPER.readValue(json, type);
    } catch (JsonProcessingException e) {
      if (e.getCause() instanceof UsageException refusal) {
        throw refusal;
      }
      throw new UsageException("Cannot read " + what + ": " + e.getOriginalMessage(), e);
    }
  }

  static <T> T convert(JsonNode tree, TypeReference<T> type, String what) {
    try {
      return MAPPER.readerFor(type).readValue(tree);
    } catch (IOException e) {
      throw new UsageException("Cannot read " + what + ": " + e.getMessage(), e);
    }
  }

  /** The value, or null where JSON has no number for it. */
  public static Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
