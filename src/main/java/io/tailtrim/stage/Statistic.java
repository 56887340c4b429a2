package io.tailtrim.stage;

import io.tailtrim.linalg.Kernels;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A smooth function of sums over the rows, with its first-order expansion. Sums come from a {@link
 * Stack}, and arithmetic on them carries the expansion along by the chain rule.
 *
 * @param parts a row moves the value by the sum of these, with the stages held fixed
 * @param gradients the derivatives in each stage's coefficients
 */
public record Statistic(double value, List<Part> parts, double[][] gradients) {
  /** A multiple of one row term. */
  public record Part(double multiple, RowTerm term) implements Serializable {}

  public Statistic plus(Statistic other) {
    return combined(value + other.value, 1, other, 1);
  }

  public Statistic minus(Statistic other) {
    return combined(value - other.value, 1, other, -1);
  }

  public Statistic times(Statistic other) {
    return combined(value * other.value, other.value, other, value);
  }

  public Statistic over(Statistic other) {
    double ratio = value / other.value;
    return combined(ratio, 1 / other.value, other, -ratio / other.value);
  }

  private Statistic combined(double result, double byThis, Statistic other, double byOther) {
    double[][] sum = new double[gradients.length][];
    for (int s = 0; s < sum.length; s++) {
      sum[s] = new double[gradients[s].length];
      Kernels.addMultiple(sum[s], byThis, gradients[s], sum[s].length);
      Kernels.addMultiple(sum[s], byOther, other.gradients[s], sum[s].length);
    }
    return new Statistic(
        result, Stream.concat(scaled(byThis), other.scaled(byOther)).toList(), sum);
  }

  private Stream<Part> scaled(double factor) {
    return parts.stream().map(part -> new Part(factor * part.multiple(), part.term()));
  }
}
