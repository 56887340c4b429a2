package io.tailtrim.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tailtrim.cli.Main;
import io.tailtrim.testing.TestSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** JSON results, and local mode as the standard that every other way of running must meet. */
final class Results {
  private Results() {}

  /** Refuses anything before or after the JSON. */
  static JsonNode parse(String json) {
    try {
      return new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(json, e);
    }
  }

  /** What the command prints when it runs in this JVM. */
  static String local(List<String> arguments) {
    TestSpark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            arguments.toArray(String[]::new),
            new PrintWriter(out, true),
            new PrintWriter(err, true));
    assertThat(status).as(err.toString()).isZero();
    return out.toString();
  }

  static void assertSameAnalyses(JsonNode actual, JsonNode expected) {
    assertThat(expected.path("analyses"))
        .isNotEmpty()
        .allSatisfy(analysis -> assertThat(analysis.path("estimates")).isNotEmpty());
    assertSame("analyses", actual.path("analyses"), expected.path("analyses"));
  }

  /** Equal but for rounding, which differs when the rows are split into other partitions. */
  static void assertSame(String place, JsonNode actual, JsonNode expected) {
    if (actual.isNumber() && expected.isNumber()) {
      double value = expected.asDouble();
      assertThat(actual.asDouble())
          .as(place)
          .isCloseTo(value, within(1e-8 * (1 + Math.abs(value))));
    } else if (actual.isContainerNode() && actual.getNodeType() == expected.getNodeType()) {
      assertThat(actual.size()).as("size of " + place).isEqualTo(expected.size());
      expected
          .fieldNames()
          .forEachRemaining(
              key -> assertSame(place + "." + key, actual.path(key), expected.get(key)));
      for (int i = 0; expected.isArray() && i < expected.size(); i++) {
        assertSame(place + "[" + i + "]", actual.get(i), expected.get(i));
      }
    } else {
      assertThat(actual.toString()).as(place).isEqualTo(expected.toString());
    }
  }
}
