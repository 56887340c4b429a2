/** The propensity score: links, likelihood summaries and the Newton solver. */
@Internal
package io.tailtrim.propensity;

import io.tailtrim.Internal;
