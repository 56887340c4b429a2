/** Blocks of primitive columns, and the passes that fold them into mergeable summaries. */
@Internal
package io.tailtrim.sample;

import io.tailtrim.Internal;
