package io.tailtrim.terms;

import io.tailtrim.linalg.SymmetricMatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.BiFunction;

/**
 * The symmetric matrix of a model with several indices on the same terms. Block (j, k) is the sum
 * of x x' times a weight for that pair of indices.
 */
public final class BlockProducts implements Serializable {
  private final int indices;
  private final SymmetricMatrix[] blocks;

  public BlockProducts(int indices, int terms) {
    this.indices = indices;
    blocks = new SymmetricMatrix[SymmetricMatrix.rowStart(indices)];
    Arrays.setAll(blocks, b -> new SymmetricMatrix(terms));
  }

  /** The weights are asked for with k up to j. */
  public void add(TermMatrix x, BiFunction<Integer, Integer, double[]> weights) {
    for (int j = 0; j < indices; j++) {
      for (int k = 0; k <= j; k++) {
        x.addCrossProducts(weights.apply(j, k), blocks[SymmetricMatrix.rowStart(j) + k]);
      }
    }
  }

  public void add(BlockProducts other) {
    for (int b = 0; b < blocks.length; b++) {
      blocks[b].add(other.blocks[b]);
    }
  }

  /** With all the terms of the first index first. */
  public SymmetricMatrix whole() {
    int terms = blocks[0].size;
    return indices == 1
        ? blocks[0]
        : SymmetricMatrix.of(
            indices * terms,
            (r, c) ->
                blocks[SymmetricMatrix.rowStart(r / terms) + c / terms].get(r % terms, c % terms));
  }
}
