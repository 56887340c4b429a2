/**
 * Cross-fitting: which rows fall in which fold, the training of each fold's models, and their
 * predictions for the rows that they did not see.
 */
@Internal
package io.tailtrim.learner.fold;

import io.tailtrim.Internal;
