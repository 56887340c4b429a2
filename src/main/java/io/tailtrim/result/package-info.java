/**
 * The result as plain values, which are also its JSON form. A value that does not exist is null,
 * and no number is NaN or infinite.
 */
@Internal
package io.tailtrim.result;

import io.tailtrim.Internal;
