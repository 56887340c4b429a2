package io.tailtrim.learner.tree;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.StringJoiner;

/** Reads trees out of XGBoost's JSON model. */
final class TreeReader {
  private static final JsonMapper MAPPER =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final BoostedTrees trees;
  private final int splits;

  private TreeReader(int depth, int count) {
    splits = (1 << depth) - 1;
    trees =
        new BoostedTrees(
            depth, new int[count * splits], new float[count * splits], new float[count << depth]);
  }

  /**
   * Reads the first {@code count} trees, none of which is deeper than {@code depth}, and the
   * version of XGBoost that wrote them.
   */
  static Boosting.Grown read(byte[] json, int depth, int count) {
    try {
      JsonNode model = MAPPER.readTree(json);
      JsonNode all = model.requiredAt("/learner/gradient_booster/model/trees");
      TreeReader reader = new TreeReader(depth, count);
      for (int tree = 0; tree < count; tree++) {
        reader.place(all.required(tree), 0, tree, 0);
      }
      StringJoiner version = new StringJoiner(".");
      model.required("version").forEach(part -> version.add(part.asText()));
      return new Boosting.Grown(count == 0 ? BoostedTrees.NONE : reader.trees, version.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A leaf above the last level is copied to both sides of a split that decides nothing. */
  private void place(JsonNode source, int node, int tree, int position) {
    float value = source.required("split_conditions").required(node).floatValue();
    if (position >= splits) {
      trees.leaves()[(tree << trees.depth()) + position - splits] = value;
      return;
    }
    int left = source.required("left_children").required(node).asInt();
    int right = source.required("right_children").required(node).asInt();
    if (left >= 0) {
      trees.tests()[tree * splits + position] =
          2 * source.required("split_indices").required(node).asInt()
              + source.required("default_left").required(node).asInt();
      // A split of the gaps from all the values may have an infinite threshold.
      trees.thresholds()[tree * splits + position] =
          Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
    }
    place(source, left < 0 ? node : left, tree, 2 * position + 1);
    place(source, left < 0 ? node : right, tree, 2 * position + 2);
  }
}
