/**
 * The screen of {@code adaptive}: score tests of whether a model's residuals still follow a curve
 * in one covariate or a product of two. Like every statistic, it needs only sums over the rows.
 */
@Internal
package io.tailtrim.screen;

import io.tailtrim.Internal;
