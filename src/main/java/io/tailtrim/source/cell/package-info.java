/** Deciding the types of text columns, and reading their cells. */
@Internal
package io.tailtrim.source.cell;

import io.tailtrim.Internal;
