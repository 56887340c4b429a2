/** The estimators. Each is one file, and one line in {@link io.tailtrim.estimator.Estimator}. */
@Internal
package io.tailtrim.estimator;

import io.tailtrim.Internal;
