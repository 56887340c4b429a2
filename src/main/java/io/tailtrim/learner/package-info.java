/**
 * What the parts of the boosted learner share: rows as features, and the loss that a model
 * minimises. A model is a {@code surface} plus trees from {@code tree}, and {@code fold} cross-fits
 * such models and turns their predictions into further columns of the blocks. None of these
 * packages knows Spark.
 */
@Internal
package io.tailtrim.learner;

import io.tailtrim.Internal;
