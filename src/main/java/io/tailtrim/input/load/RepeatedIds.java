package io.tailtrim.input.load;

import io.tailtrim.input.Field;
import io.tailtrim.input.Fields;
import io.tailtrim.result.Listing;
import io.tailtrim.result.Warning;
import io.tailtrim.source.MissingValues;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * Notices rows of one subgroup that share an {@code --id}. It keeps the smallest hashes of the ids,
 * so it sees every row of a small input, and all the rows of a random sample of a large one's ids.
 */
public final class RepeatedIds implements Serializable {
  private static final int KEPT = 4_096;
  private static final double SLIGHT = 0.01;

  /** In order, and each as often as it was met. */
  private long[] hashes = {};

  /** Adds the kept rows of a block. One that lacks an id repeats no other. */
  void add(Fields fields, FieldBuffers buffers, short[] groupCodes, boolean[] usable) {
    if (fields.ids().isEmpty() || fields.cluster() != null) {
      return;
    }
    MissingValues missing = fields.missing();
    String[] groups = buffers.groups();
    keepSmallest(
        IntStream.range(0, usable.length)
            .filter(
                row ->
                    usable[row]
                        && Stream.of(buffers.ids).noneMatch(id -> missing.contains(id[row])))
            .mapToLong(row -> hash(groups[groupCodes[row]], buffers.ids, row)));
  }

  private static long hash(String group, String[][] ids, int row) {
    StringBuilder key = new StringBuilder(String.valueOf(group));
    for (String[] id : ids) {
      key.append('\0').append(id[row]);
    }
    return MurmurHash3.hash128x64(key.toString().getBytes(StandardCharsets.UTF_8))[0];
  }

  void merge(RepeatedIds other) {
    keepSmallest(LongStream.of(other.hashes));
  }

  private void keepSmallest(LongStream more) {
    long bound = hashes.length < KEPT ? Long.MAX_VALUE : hashes[KEPT - 1];
    hashes =
        LongStream.concat(LongStream.of(hashes), more.filter(hash -> hash <= bound))
            .sorted()
            .limit(KEPT)
            .toArray();
  }

  public Optional<Warning> warning(List<Field> ids) {
    long repeats = hashes.length - LongStream.of(hashes).distinct().count();
    if (repeats == 0) {
      return Optional.empty();
    }
    double share = (double) repeats / hashes.length;
    String columns = ids.stream().map(Field::sql).collect(Collectors.joining(", "));
    String cluster = ids.size() == 1 ? columns : "struct(" + columns + ")";
    return Optional.of(
        new Warning(
            Warning.Code.REPEATED_ROWS,
            "%s%s of the rows repeat another's --id, %s. They count as independent, so the errors are too small if they are of one unit. Add --cluster %s, or keep one row of each."
                .formatted(
                    hashes.length < KEPT ? "" : "About ",
                    Listing.percent(share),
                    Listing.quoted(ids.stream().map(Field::name).toList()),
                    cluster.matches("\\w+")
                        ? cluster
                        : cluster.contains("`") ? "'" + cluster + "'" : '"' + cluster + '"'),
            share < SLIGHT));
  }
}
