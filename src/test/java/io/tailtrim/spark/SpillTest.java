package io.tailtrim.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.Study;
import io.tailtrim.Tailtrim;
import io.tailtrim.result.Analysis;
import io.tailtrim.source.FrameTable;
import io.tailtrim.testing.TestSpark;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkEnv;
import org.apache.spark.memory.MemoryManager;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.storage.TestBlockId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpillTest {
  private static final long ROOM = 3_000_000;

  /** A spline makes a second sample from the first. */
  @ParameterizedTest
  @ValueSource(strings = {"a,b", "a,ns(b, 3)"})
  void rowsThatOverflowTheMemoryStayOnDiskAndGiveTheSameDigits(String covariates)
      throws InterruptedException {
    Dataset<Row> rows =
        TestSpark.session()
            .range(0, 400_000, 1, 6)
            .selectExpr("randn(1) a", "randn(200) b", "randn(300) y")
            .selectExpr("*", "a > 2 * randn(400) d");
    Study study =
        Study.builder()
            .outcome("y")
            .treatment("d")
            .covariates(covariates)
            .estimators("ipw")
            .build();
    Levels roomy = new Levels();
    List<Analysis> expected = analyses(rows, study, roomy);

    Levels tight = new Levels();
    MemoryManager memory = SparkEnv.get().memoryManager();
    // Spark makes room for this by evicting whatever other tests have left.
    long taken = memory.maxOnHeapStorageMemory() - ROOM;
    // It cannot evict the blocks of the run above while it is still dropping them.
    for (int tries = 0;
        !memory.acquireStorageMemory(new TestBlockId("ballast"), taken, MemoryMode.ON_HEAP);
        tries++) {
      assertThat(tries).as("tries to take the memory").isLessThan(200);
      Thread.sleep(50);
    }
    try {
      assertThat(analyses(rows, study, tight)).isEqualTo(expected);
    } finally {
      memory.releaseStorageMemory(taken, MemoryMode.ON_HEAP);
    }
    assertThat(roomy.met).doesNotContain(StorageLevel.DISK_ONLY());
    assertThat(tight.met).contains(StorageLevel.DISK_ONLY());
  }

  private static List<Analysis> analyses(Dataset<Row> rows, Study study, Progress progress) {
    return Tailtrim.estimate(FrameTable.of(rows), study, progress, null).findings().analyses();
  }

  /** How the blocks of this run are stored during its first pass. */
  private static final class Levels implements Progress {
    private final int firstRdd = TestSpark.session().sparkContext().newRddId();
    private final Set<StorageLevel> met = new HashSet<>();

    @Override
    public void stage(String name) {
      if (name.endsWith("pass 1")) {
        var blocks = SparkEnv.get().blockManager().blockInfoManager().entries();
        blocks
            .filter(block -> block._1().asRDDId().exists(id -> id.rddId() > firstRdd))
            .foreach(block -> met.add(block._2().level()));
      }
    }

    @Override
    public void advance(long done, long total) {}
  }
}
