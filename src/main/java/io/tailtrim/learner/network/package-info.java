/** The small neural network that follows the smooth shapes in an outcome, given enough rows. */
@Internal
package io.tailtrim.learner.network;

import io.tailtrim.Internal;
