/** One study carried out on Spark, from a table to the findings and the scores. */
@Internal
package io.tailtrim.run;

import io.tailtrim.Internal;
