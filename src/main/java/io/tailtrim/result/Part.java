package io.tailtrim.result;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The place where an analysis, and so its JSON, holds what one family of results found. */
public final class Part<T> {
  // These two were released as components of Analysis. A new family calls "under".
  public static final Part<List<Analysis.PoolPoint>> POOL_CURVE =
      new Part<>(Analysis::poolCurve, (a, points) -> a.withParts(points, a.curves(), a.parts()));
  public static final Part<List<SplineCurve>> CURVES =
      new Part<>(Analysis::curves, (a, curves) -> a.withParts(a.poolCurve(), curves, a.parts()));

  private final Function<Analysis, T> reader;
  private final BiFunction<Analysis, T, Analysis> writer;

  private Part(Function<Analysis, T> reader, BiFunction<Analysis, T, Analysis> writer) {
    this.reader = reader;
    this.writer = writer;
  }

  /** A key of its own in the analysis's JSON, whose value is a record or a list of records. */
  public static <T> Part<T> under(String key, TypeReference<T> type) {
    String what = "\"" + key + "\" in the result";
    return new Part<>(
        a -> a.parts().get(key) == null ? null : Json.convert(a.parts().get(key), type, what),
        (a, value) -> {
          Map<String, JsonNode> parts = new LinkedHashMap<>(a.parts());
          // Going through text makes the tree equal to the one that a stored result will give.
          parts.put(key, Json.read(Json.write(value), JsonNode.class, what));
          return a.withParts(a.poolCurve(), a.curves(), parts);
        });
  }

  /** The part's value, unless the analysis lacks it or has an empty list there. */
  public Optional<T> in(Analysis analysis) {
    return Optional.ofNullable(reader.apply(analysis)).filter(value -> !value.equals(List.of()));
  }

  public Analysis addedTo(Analysis analysis, T value) {
    return writer.apply(analysis, value);
  }
}
