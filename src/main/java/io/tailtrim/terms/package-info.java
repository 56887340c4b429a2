/** The columns of a regression, and the sums of their products over the rows. */
@Internal
package io.tailtrim.terms;

import io.tailtrim.Internal;
