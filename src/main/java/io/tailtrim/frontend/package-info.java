/**
 * What the command line and Python's gateway share: the options of a source, and failures as exit
 * statuses.
 */
@Internal
package io.tailtrim.frontend;

import io.tailtrim.Internal;
