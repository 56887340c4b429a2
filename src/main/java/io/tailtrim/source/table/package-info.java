/** Sources that Spark reads and types by itself. */
@Internal
package io.tailtrim.source.table;

import io.tailtrim.Internal;
