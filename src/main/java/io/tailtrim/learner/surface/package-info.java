/**
 * The first part of a learned model: a sum of products of simple functions of the features, chosen
 * stepwise, and shifts for the levels of large categories.
 */
@Internal
package io.tailtrim.learner.surface;

import io.tailtrim.Internal;
