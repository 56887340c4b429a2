package io.tailtrim.study;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.tailtrim.UsageException;

/**
 * Reads settings that a user wrote: an unknown key or a rounded value would be a silent mistake.
 */
public final class SettingsJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(
              DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
              DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);

  private SettingsJson() {}

  public static Settings read(String json) {
    try {
      Settings settings = MAPPER.readValue(json, Settings.class);
      if (settings == null) {
        throw new UsageException("The settings must be a JSON object.");
      }
      return settings;
    } catch (UnrecognizedPropertyException e) {
      throw new UsageException(
          "The settings have an unknown key, \""
              + e.getPropertyName()
              + "\". Keys are the long options, such as \"tail-index\".",
          e);
    } catch (JsonProcessingException e) {
      if (e.getCause() instanceof UsageException refusal) {
        throw refusal;
      }
      String key =
          e instanceof JsonMappingException at && !at.getPath().isEmpty()
              ? " at \"" + at.getPath().get(0).getFieldName() + "\""
              : "";
      throw new UsageException("Cannot read the settings" + key + ": " + e.getOriginalMessage(), e);
    }
  }
}
