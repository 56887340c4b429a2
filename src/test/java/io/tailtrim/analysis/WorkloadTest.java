package io.tailtrim.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.DataException;
import io.tailtrim.Study;
import io.tailtrim.sample.Arms;
import io.tailtrim.sample.Block;
import io.tailtrim.sample.Census;
import io.tailtrim.sample.Layout;
import io.tailtrim.sample.Slice;
import io.tailtrim.study.ColumnOptions;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Many subgroups and outcomes on a driver of a given size. */
class WorkloadTest {
  private static final int GROUPS = 1_000;
  private static final int ROWS = 400;
  private static final long HEAP = 2_000_000_000L;

  private static Workload of(int outcomes, Study.Builder study) {
    return of(outcomes, 1, study);
  }

  private static Workload of(int outcomes, int terms, Study.Builder study) {
    Block.Run[] runs =
        IntStream.range(0, GROUPS)
            .mapToObj(g -> new Block.Run("g" + g, Arms.CONTROL, 0, ROWS))
            .toArray(Block.Run[]::new);
    Census census = new Census();
    census.add(
        new Block(
            0,
            runs,
            new double[1][ROWS],
            new double[outcomes][ROWS],
            new short[0][],
            new String[0][],
            new String[0][],
            null,
            null));
    Layout layout =
        Layout.of(List.of("x"), List.of(), List.of(), List.of())
            .with(
                ColumnOptions.COVARIATES,
                Collections.nCopies(terms, new Layout.Variable(false, 0)));
    List<SliceAccount> accounts =
        IntStream.range(0, GROUPS * outcomes)
            .mapToObj(
                s ->
                    new SliceAccount(
                        new Slice("g" + s / outcomes, s % outcomes),
                        null,
                        null,
                        List.of(),
                        List.of()))
            .toList();
    return new Workload(
        accounts,
        census,
        layout,
        study.outcome("y").treatment("d").covariates("x").build().settings(),
        HEAP);
  }

  @Test
  void largeTailsAreWorkedOnInBatchesThatKeepTheOrder() {
    assertThat(of(1, Study.builder()).batches()).hasSize(1);
    List<Workload.Batch> batches = of(1, Study.builder().trim(390)).batches();
    assertThat(batches).hasSizeGreaterThan(3);
    assertThat(
            batches.stream()
                .flatMap(batch -> batch.accounts().stream())
                .map(account -> account.slice().group()))
        .containsExactlyElementsOf(IntStream.range(0, GROUPS).mapToObj(g -> "g" + g).toList());
  }

  @Test
  void theSumsOfTheScreenAndOfEachClusterCount() {
    // The screen keeps two sums for each pair of 40 terms in three equations: 37 MB in all.
    int without = of(1, 40, Study.builder().adapt("never")).batches().size();
    assertThat(of(1, 40, Study.builder()).batches()).hasSizeGreaterThan(without + 1);
    // Each of 300 clusters may hold a triangle of 40 terms in both arms: 3.9 MB a subgroup.
    assertThat(of(1, 40, Study.builder().cluster("site")).batches())
        .allSatisfy(batch -> assertThat(batch.accounts()).hasSizeLessThan(5));
    assertThat(of(1, Study.builder().cluster("site").estimators("spline")).batches()).hasSize(1);
  }

  @Test
  void resultsThatCannotFitAreRefusedWithTheLimit() {
    assertThatThrownBy(() -> of(64, Study.builder()))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("64,000 analyses", "2.0 GB", "TAILTRIM_HEAP");
  }
}
