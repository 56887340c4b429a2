/** Reads columnar files in batches, which is faster than reading them as rows. */
@Internal
package io.tailtrim.spark.scan;

import io.tailtrim.Internal;
