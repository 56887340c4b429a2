/** A sample held in an RDD, and the Spark jobs that fold it. */
@Internal
package io.tailtrim.spark;

import io.tailtrim.Internal;
