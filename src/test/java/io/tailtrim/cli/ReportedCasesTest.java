package io.tailtrim.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tailtrim.result.Analysis;
import io.tailtrim.result.Estimate;
import io.tailtrim.result.Findings;
import io.tailtrim.result.Warning;
import io.tailtrim.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Inputs modelled on what users of similar tools report, each with what is right for it. */
class ReportedCasesTest {
  private static final Path SHARED = Path.of("..", "shared");
  private static final Percentage TOLERANCE = withinPercentage(1e-4);

  @TestFactory
  List<DynamicTest> everyCase() throws IOException {
    return tests(SHARED.resolve("cases"));
  }

  @TestFactory
  List<DynamicTest> everyFault() throws IOException {
    return tests(SHARED.resolve("faults"));
  }

  private static List<DynamicTest> tests(Path folder) throws IOException {
    assumeTrue(Files.isDirectory(folder), "The reported cases are not in " + folder);
    List<DynamicTest> tests = new ArrayList<>();
    for (JsonNode entry : new ObjectMapper().readTree(folder.resolve("cases.json").toFile())) {
      String name = entry.get("about").asText() + " (" + entry.get("input").asText() + ")";
      tests.add(DynamicTest.dynamicTest(name, () -> check(folder, entry)));
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }

  private static Cli run(Path folder, JsonNode file, JsonNode options) {
    List<String> arguments =
        new ArrayList<>(
            List.of("estimate", "--json", "--input", folder.resolve(file.asText()).toString()));
    options.forEach(option -> arguments.add(option.asText()));
    return Cli.run(arguments.toArray(String[]::new));
  }

  private static void check(Path folder, JsonNode entry) {
    Cli run = run(folder, entry.get("input"), entry.get("arguments"));
    if (entry.has("or_refusal") && run.status() != 0) {
      assertRefusal(run, entry.get("or_refusal").asText());
    } else {
      entry.fieldNames().forEachRemaining(key -> check(key, folder, entry, run));
    }
  }

  private static void check(String key, Path folder, JsonNode entry, Cli run) {
    JsonNode expected = entry.get(key);
    switch (key) {
      case "issue", "about", "input", "arguments", "estimate_only", "or_refusal" -> {}
      case "refusal" -> assertRefusal(run, expected.asText());
      case "mention" -> {
        if (run.status() == 0) {
          assertThat(remarks(run.findings())).contains(expected.asText());
        } else {
          assertRefusal(run, expected.asText());
        }
      }
      case "warning" -> assertThat(codes(run)).contains(expected.asText());
      case "no_warning" -> assertThat(codes(run)).doesNotContain(expected.asText());
      case "smd_after" ->
          assertThat(analysis(run).balance().get(0).smdAfter())
              .isCloseTo(expected.asDouble(), TOLERANCE);
      case "same_as" -> assertSame(run, run(folder, expected, entry.get("arguments")));
      case "same_as_arguments" -> assertSame(run, run(folder, entry.get("input"), expected));
      case "estimates" ->
          expected
              .fieldNames()
              .forEachRemaining(
                  name ->
                      assertEstimate(
                          run,
                          name,
                          expected.get(name).get("estimate").asDouble(),
                          entry.path("estimate_only").asBoolean()
                              ? null
                              : expected.get(name).get("std_error").asDouble()));
      default -> throw new AssertionError("No check for the key " + key);
    }
  }

  private static void assertRefusal(Cli run, String part) {
    assertThat(run.status()).as(run.err()).isIn(2, 3);
    assertThat(run.err()).contains(part);
  }

  private static void assertSame(Cli run, Cli other) {
    analysis(other)
        .estimates()
        .forEach(e -> assertEstimate(run, e.estimator(), e.estimate(), e.stdError()));
  }

  private static void assertEstimate(Cli run, String name, double value, Double error) {
    Estimate found =
        analysis(run).estimates().stream()
            .filter(e -> e.estimator().equals(name))
            .findFirst()
            .orElseThrow();
    assertThat(found.estimate()).as(name).isCloseTo(value, TOLERANCE);
    if (error != null) {
      assertThat(found.stdError()).as("the error of " + name).isCloseTo(error, TOLERANCE);
    }
  }

  private static Analysis analysis(Cli run) {
    return run.findings().analyses().get(0);
  }

  private static List<String> codes(Cli run) {
    return analysis(run).warnings().stream().map(warning -> warning.code().label()).toList();
  }

  private static String remarks(Findings findings) {
    Analysis analysis = findings.analyses().get(0);
    return Stream.of(
            findings.input().notes().stream(),
            analysis.notes().stream(),
            analysis.warnings().stream().map(Warning::message),
            analysis.estimates().stream().map(Estimate::note).filter(Objects::nonNull))
        .flatMap(texts -> texts)
        .collect(Collectors.joining("\n"));
  }
}
