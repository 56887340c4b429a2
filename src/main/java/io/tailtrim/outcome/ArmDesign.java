package io.tailtrim.outcome;

import io.tailtrim.DataException;
import io.tailtrim.linalg.Cholesky;
import io.tailtrim.linalg.SymmetricMatrix;
import io.tailtrim.sample.Pass;
import io.tailtrim.sample.Rows;
import io.tailtrim.sample.Tile;
import io.tailtrim.terms.Gram;
import io.tailtrim.terms.Terms;
import java.util.BitSet;

/**
 * The outcome terms w as one arm's rows have them. It does not depend on the outcome's values.
 *
 * @param sums of u w w', with the sampling weights
 * @param collinear the terms that the arm cannot estimate
 * @param gram the sums, factorised without those
 */
public record ArmDesign(
    Terms terms,
    InArm weight,
    SymmetricMatrix sums,
    BitSet collinear,
    Cholesky gram,
    UnseenLevels unseen) {
  public static Pass<ArmDesign> of(Rows rows, Terms terms, InArm weight) {
    Tile.Derived<double[]> weights = weight::weighted;
    return Gram.of(rows, terms, weights)
        .then(
            sums ->
                Gram.collinear(rows, terms, weights, sums)
                    .map(
                        collinear ->
                            new ArmDesign(
                                terms,
                                weight,
                                sums,
                                collinear,
                                new Cholesky(sums, collinear),
                                new UnseenLevels(terms, sums))));
  }

  /** Refuses a model that would fit each of the arm's rows exactly. */
  public void requireMoreRows(long rows) {
    if (rows <= gram.rank()) {
      throw new DataException(
          "One arm has no more rows than its outcome model has terms. Name fewer in --outcome-covariates.");
    }
  }
}
