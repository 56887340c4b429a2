/**
 * The second part of a learned model: boosted trees. XGBoost grows them, and plain Java evaluates
 * them.
 */
@Internal
package io.tailtrim.learner.tree;

import io.tailtrim.Internal;
