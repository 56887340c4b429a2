/** Turns a design's rows into blocks, and counts the rows that it leaves out. */
@Internal
package io.tailtrim.input.load;

import io.tailtrim.Internal;
