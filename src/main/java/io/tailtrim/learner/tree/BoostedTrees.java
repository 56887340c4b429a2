package io.tailtrim.learner.tree;

import io.tailtrim.learner.FeatureRows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Boosted trees, evaluated in Java, so that predicting needs no native library and a saved model
 * does not depend on XGBoost's formats. Every tree is filled out to the same depth and stored level
 * by level, one tree after another: the children of node k are 2k + 1 and 2k + 2.
 *
 * @param tests for each split, twice its feature, plus 1 if a gap goes left
 * @param thresholds a value below its split's threshold goes left
 */
public record BoostedTrees(int depth, int[] tests, float[] thresholds, float[] leaves)
    implements Serializable {
  static final BoostedTrees NONE = new BoostedTrees(1, new int[0], new float[0], new float[0]);

  int count() {
    return leaves.length >> depth;
  }

  public boolean isEmpty() {
    return leaves.length == 0;
  }

  public void addTo(FeatureRows rows, double[] margins) {
    int[] used = Arrays.stream(tests).distinct().sorted().toArray();
    int stride = Math.min(rows.size(), FeatureRows.TILE_ROWS);
    int[] starts =
        Arrays.stream(tests).map(test -> stride * Arrays.binarySearch(used, test)).toArray();
    float[] values = new float[used.length * stride];
    int[] nodes = new int[stride];
    int splits = (1 << depth) - 1;
    for (int from = 0; from < rows.size(); from += stride) {
      FeatureRows tile = rows.tile(from);
      for (int k = 0; k < used.length; k++) {
        copy(tile, used[k], values, k * stride);
      }
      for (int tree = 0; tree < count(); tree++) {
        Arrays.fill(nodes, 0);
        for (int level = 0; level < depth; level++) {
          descend(tree * splits, starts, values, nodes, tile.size());
        }
        int firstLeaf = (tree << depth) - splits;
        for (int i = 0; i < tile.size(); i++) {
          margins[from + i] += leaves[firstLeaf + nodes[i]];
        }
      }
    }
  }

  /** A gap becomes a value beyond every threshold, on the side where it belongs. */
  private static void copy(FeatureRows tile, int test, float[] values, int start) {
    float[] column = tile.columns()[test / 2];
    float gap = test % 2 == 1 ? Float.NEGATIVE_INFINITY : Float.POSITIVE_INFINITY;
    for (int i = 0; i < tile.size(); i++) {
      float value = column[tile.offset() + i];
      values[start + i] = Float.isNaN(value) ? gap : value + 0f;
    }
  }

  /**
   * Moves each row down one level. It compares by the sign bit, because a branch here would be
   * mispredicted half of the time.
   */
  private void descend(int root, int[] starts, float[] values, int[] nodes, int size) {
    for (int i = 0; i < size; i++) {
      int split = root + nodes[i];
      int left = Float.floatToRawIntBits(values[starts[split] + i] - thresholds[split]) >>> 31;
      nodes[i] = 2 * nodes[i] + 2 - left;
    }
  }
}
