/** The command line: options, job files and exit statuses. */
@Internal
package io.tailtrim.cli;

import io.tailtrim.Internal;
