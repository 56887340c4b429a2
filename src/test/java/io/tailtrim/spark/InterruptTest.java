package io.tailtrim.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailtrim.Tailtrim;
import io.tailtrim.source.FrameTable;
import io.tailtrim.testing.TestSpark;
import io.tailtrim.testing.Visits;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class InterruptTest {
  @Test
  void anInterruptedRunFreesItsCacheAndStaysInterrupted() {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    Set<Integer> cached = Set.copyOf(context.getPersistentRDDs().keySet());
    Progress interrupting =
        new Progress() {
          @Override
          public void stage(String name) {
            if (name.startsWith("Fitting")) {
              Thread.currentThread().interrupt();
            }
          }

          @Override
          public void advance(long done, long total) {}
        };

    assertThatThrownBy(
            () ->
                Tailtrim.estimate(
                    FrameTable.of(Visits.frame()), Visits.study().build(), interrupting, null))
        .hasMessageContaining("interrupted");

    assertThat(Thread.interrupted()).isTrue();
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(cached);
  }
}
