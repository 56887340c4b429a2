/** The design: a study's terms matched to the columns of a table, before the rows are loaded. */
@Internal
package io.tailtrim.input;

import io.tailtrim.Internal;
