package io.tailtrim.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailtrim.spark.Wire;
import io.tailtrim.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * One contract for every summary: empty parts, splitting, merging in any order and a trip over the
 * wire leave its state the same up to rounding. The summaries are those that a full analysis asks
 * for.
 */
class SummaryContractTest {
  private static final Data DATA =
      Data.random(31, 6_000, 1.2).withColumn(0, x -> Math.rint(8 * x) / 8);

  private static final RecursiveComparisonConfiguration UP_TO_ROUNDING =
      RecursiveComparisonConfiguration.builder()
          .withEqualsForType(SummaryContractTest::close, Double.class)
          // Where a row sits is not part of the state, and the dropped rows are a set.
          .withIgnoredFieldsMatchingRegexes(".*position")
          .withIgnoredCollectionOrderInFields("whole")
          .build();

  private static boolean close(Double a, Double b) {
    return a.equals(b) || Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(b));
  }

  static Collection<Arguments> summaries() {
    Map<Class<?>, Arguments> lastOfEachKind = new LinkedHashMap<>();
    MemorySample sample = DATA.sample(1);
    Sample recording =
        new Sample() {
          @Override
          public List<Summary<?>> scan(Scan scan) {
            for (Scan.Request request : scan.requests()) {
              Class<?> kind = request.factory().create().getClass();
              lastOfEachKind.put(
                  kind, Arguments.of(kind.getSimpleName(), new Scan(List.of(request))));
            }
            return sample.scan(scan);
          }

          @Override
          public List<Summary<?>> scanPilot(Scan scan) {
            return sample.scanPilot(scan);
          }
        };
    DATA.analyse(DATA.fitted().estimators("all"), recording, sample.census());
    return lastOfEachKind.values();
  }

  private static List<Summary<?>> foldOverTheWire(Scan scan, List<Block> blocks) {
    return Wire.read(Wire.write(Wire.<Scan>read(Wire.write(scan)).fold(blocks.iterator())));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("summaries")
  void partsMergeToTheWhole(String name, Scan scan) {
    Summary<?> whole = foldOverTheWire(scan, DATA.sample(1).blocks()).get(0);
    List<Summary<?>> merged = foldOverTheWire(scan, List.of());
    assertThat(Wire.write(merged.get(0))).as("an empty summary").isNotEqualTo(Wire.write(whole));
    for (Block block : DATA.shuffled(1).sample(9).blocks()) {
      merged =
          Scan.merge(
              foldOverTheWire(scan, List.of(block)),
              Scan.merge(merged, foldOverTheWire(scan, List.of())));
    }
    assertThat((Object) merged.get(0)).usingRecursiveComparison(UP_TO_ROUNDING).isEqualTo(whole);
  }

  @Test
  void noSummaryEscapesTheContract() throws IOException {
    Pattern declaration = Pattern.compile("implements Summary<(\\w+)>");
    Set<String> declared = new TreeSet<>();
    try (Stream<Path> files = Files.walk(Path.of("src", "main", "java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        declaration
            .matcher(Files.readString(file))
            .results()
            .forEach(match -> declared.add(match.group(1)));
      }
    }
    assertThat(summaries())
        .extracting(arguments -> (String) arguments.get()[0])
        .containsExactlyInAnyOrderElementsOf(declared);
  }

  @Test
  void aCensusMergesWithoutLosingPrecisionFarFromTheOrigin() {
    Data far = DATA.withColumn(0, x -> 1e9 + x);
    Census census = new Census();
    far.sample(50)
        .blocks()
        .forEach(block -> census.merge(new MemorySample(List.of(block)).census()));
    Moments moments = census.profile(new Slice(null, 0)).number(0);
    org.apache.commons.math3.stat.descriptive.DescriptiveStatistics near =
        new org.apache.commons.math3.stat.descriptive.DescriptiveStatistics(DATA.x()[0]);
    assertThat(moments.count()).isEqualTo(near.getN());
    assertThat(moments.mean() - 1e9).isCloseTo(near.getMean(), within(1e-6));
    assertThat(moments.variance()).isCloseTo(near.getVariance(), within(1e-6));
    assertThat(moments.max() - 1e9).isEqualTo(near.getMax());
  }
}
