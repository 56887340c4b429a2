package io.tailtrim.input.load;

import io.tailtrim.DataException;
import io.tailtrim.input.Fields;
import io.tailtrim.result.Listing;
import io.tailtrim.source.CellText;
import io.tailtrim.source.Table;
import io.tailtrim.study.ColumnOptions;
import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;

/**
 * The rows whose sampling weight is negative or infinite.
 *
 * @param position the first such row's, as blocks number them
 * @param file its file, or empty where Spark knows of none
 * @param ids its values of {@code --id}, or empty
 */
public record BadWeights(long count, double value, long position, String file, String ids)
    implements Serializable {

  /** Either may be null, for no such rows. */
  static BadWeights merge(BadWeights one, BadWeights other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    BadWeights first = one.position < other.position ? one : other;
    return new BadWeights(
        one.count + other.count, first.value, first.position, first.file, first.ids);
  }

  public DataException refusal(Fields fields, Table table) {
    int partition = (int) (position >>> BlockBuilder.ROW_BITS);
    long row = position - ((long) partition << BlockBuilder.ROW_BITS);
    boolean filtered = fields.settings().has(ColumnOptions.WHERE);
    String counted =
        String.format(Locale.ROOT, "row %,d", row + 1)
            + (partition == 0 ? "" : " of part " + (partition + 1))
            + (filtered ? " of those that satisfy --where" : " of the input")
            + (file.isEmpty() ? "" : ", in " + file.substring(file.lastIndexOf('/') + 1));
    String place =
        (filtered ? Optional.<String>empty() : table.place(partition, row)).orElse(counted);
    return new DataException(
        "--weights \"%s\" is negative or infinite in %s. The first is %s, at %s%s. Correct such weights, or leave their rows out with --where."
            .formatted(
                fields.weights().name(),
                Listing.rows(count),
                CellText.plainNumber(String.valueOf(value)),
                place,
                ids.isEmpty() ? "" : " (" + ids + ")"));
  }
}
