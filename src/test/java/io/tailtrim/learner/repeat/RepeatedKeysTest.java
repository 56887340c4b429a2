package io.tailtrim.learner.repeat;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailtrim.linalg.Hashing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatedKeysTest {
  @Test
  void equalKeysAreNumberedInTheOrderOfThePartitionsHoweverThePacketsArrive() {
    Packet replies =
        RepeatedKeys.number(
            List.of(
                RepeatedKeys.count(1, new long[] {0, 7, 0}),
                RepeatedKeys.count(0, new long[] {0, 5, Long.MAX_VALUE, Long.MAX_VALUE}),
                RepeatedKeys.count(1, new long[] {0})));
    List<Hop.Addressed> back = new Hop(false, 2, 1).deal(0, List.of(replies).stream()).toList();
    RepeatedKeys first = new RepeatedKeys(List.of(back.get(0).packet()));
    RepeatedKeys second = new RepeatedKeys(List.of(back.get(1).packet()));

    assertThat(LongStream.of(0, 5, Long.MAX_VALUE, Long.MAX_VALUE).map(first::next))
        .containsExactly(0L, 0L, 0L, 1L);
    assertThat(LongStream.of(0, 7, 0, 0).map(second::next)).containsExactly(1L, 0L, 2L, 3L);
    assertThat(first.isRepeated(0)).isTrue();
    assertThat(first.isRepeated(5)).isFalse();
  }

  /** These take one hop, two with a last range of one task, and three. */
  @ParameterizedTest
  @ValueSource(ints = {64, 65, 4_200})
  void keysReachTheirPartitionsAndNoTaskWritesToMoreThan64(int partitions) {
    int[] homes = IntStream.range(0, partitions).toArray();
    Packet everyone = new Packet(new long[partitions], homes, new long[partitions]);
    Map<Integer, List<Packet>> held = Map.of(3, List.of(everyone), 70, List.of(everyone));
    for (Hop hop : Hop.route(false, partitions)) {
      List<Hop.Addressed> sent = new ArrayList<>();
      held.forEach(
          (task, packets) -> {
            List<Hop.Addressed> own = hop.deal(task, packets.stream()).toList();
            assertThat(own).hasSizeLessThanOrEqualTo(64);
            sent.addAll(own);
          });
      held =
          sent.stream()
              .collect(groupingBy(Hop.Addressed::task, mapping(Hop.Addressed::packet, toList())));
    }

    assertThat(held).hasSize(partitions);
    held.forEach(
        (task, packets) ->
            assertThat(packets.stream().flatMapToInt(packet -> IntStream.of(packet.partitions())))
                .containsExactly(task, task));
  }

  @Test
  void manyKeysLeaveInFullPacketsAndNoneIsLost() {
    long[] keys = LongStream.range(0, 50_000).map(k -> Hashing.mix(k) >>> 1).toArray();

    List<Hop.Addressed> sent =
        new Hop(true, 2, 1).deal(0, List.of(RepeatedKeys.count(0, keys)).stream()).toList();

    // About 25,000 keys for each bucket fill three packets of 8,192, and start a fourth.
    assertThat(sent).hasSize(8);
    assertThat(
            sent.stream()
                .flatMapToLong(one -> LongStream.of(one.packet().keys()))
                .sorted()
                .toArray())
        .isEqualTo(LongStream.of(keys).sorted().toArray());
    assertThat(sent)
        .allMatch(
            one -> LongStream.of(one.packet().keys()).allMatch(key -> key >>> 62 == one.task()));
  }
}
