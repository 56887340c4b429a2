/** Reads lists of terms and R's formulas, and gives the terms that they stand for. */
@Internal
package io.tailtrim.notation;

import io.tailtrim.Internal;
