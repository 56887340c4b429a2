/** From a user's table and column names to a checked numeric design. */
@Internal
package io.tailtrim.input;

import io.tailtrim.Internal;
