/** From a path, a catalog table or any Spark source to a {@link io.tailtrim.source.Table}. */
@Internal
package io.tailtrim.source.open;

import io.tailtrim.Internal;
