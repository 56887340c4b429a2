/** A sample held in an RDD, and the parts of a run that need Spark. */
@Internal
package io.tailtrim.spark;

import io.tailtrim.Internal;
