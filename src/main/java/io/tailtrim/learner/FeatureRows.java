package io.tailtrim.learner;

import java.util.Arrays;

/**
 * A stretch of rows as a model reads them. Row i is at position {@code offset + i} of every array.
 *
 * @param columns the features, with NaN for a gap
 * @param levels for each category the row's level, or {@link #UNSEEN}
 */
public record FeatureRows(float[][] columns, int[][] levels, int[] arms, int offset, int size) {
  public static final int UNSEEN = -1;

  /** As many rows as keep a few dozen columns in the processor's cache. */
  public static final int TILE_ROWS = 512;

  public FeatureRows part(int from, int to) {
    return new FeatureRows(columns, levels, arms, offset + from, to - from);
  }

  /** A row's arm, which counts as the control where the rows have none. */
  public int arm(int row) {
    return arms == null ? 0 : arms[offset + row];
  }

  /** The tile that starts at this row. */
  public FeatureRows tile(int from) {
    return part(from, Math.min(size, from + TILE_ROWS));
  }

  /** The same rows with an indicator for each arm but the control, as an outcome's model needs. */
  public FeatureRows withArms(int[] assigned, int armCount) {
    float[][] wider = Arrays.copyOf(columns, columns.length + armCount - 1);
    for (int arm = 1; arm < armCount; arm++) {
      float[] indicator = new float[assigned.length];
      for (int i = 0; i < assigned.length; i++) {
        indicator[i] = assigned[i] == arm ? 1 : 0;
      }
      wider[columns.length + arm - 1] = indicator;
    }
    return new FeatureRows(wider, levels, assigned, offset, size);
  }

  /** The same with every row in one arm. */
  public FeatureRows inArm(int arm, int armCount) {
    int[] assigned = new int[offset + size];
    Arrays.fill(assigned, arm);
    return withArms(assigned, armCount);
  }

  /** The same rows with one more feature before all the others. */
  public FeatureRows after(double[] feature) {
    float[][] wider = new float[columns.length + 1][];
    wider[0] = new float[offset + size];
    for (int i = 0; i < size; i++) {
      wider[0][offset + i] = (float) feature[i];
    }
    System.arraycopy(columns, 0, wider, 1, columns.length);
    return new FeatureRows(wider, levels, arms, offset, size);
  }
}
