package io.tailtrim.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.sample.SerialForm;
import io.tailtrim.testing.TestSpark;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderedTreeTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void theMergesAreTheSameHoweverFewTasksShareThePartitions(int tasks) {
    JavaRDD<byte[]> parts =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext())
            .parallelize(List.of("a", "b", "c", "d", "e"), 5)
            .map(SerialForm::write);
    OrderedTree.Merge<String> bracket = (first, second) -> "(" + first + second + ")";
    assertThat(OrderedTree.reduce(parts, tasks, bracket, 5, Progress.NONE))
        .isEqualTo("((((ab)c)d)e)");
    assertThat(OrderedTree.reduce(parts, tasks, bracket, 3, Progress.NONE))
        .isEqualTo("(((ac)e)(bd))");
  }
}
