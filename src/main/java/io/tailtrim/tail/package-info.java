/** The ends of a distribution: bounded selection, exact cut points, Hill and the bias model. */
@Internal
package io.tailtrim.tail;

import io.tailtrim.Internal;
