/** What the files of statistics packages share: a dictionary of typed variables, then records. */
@Internal
package io.tailtrim.source.stored;

import io.tailtrim.Internal;
