/** Arithmetic on plain arrays: the inner loops, moments, hashes and symmetric matrices. */
@Internal
package io.tailtrim.linalg;

import io.tailtrim.Internal;
