/** From a loaded sample to the findings for each outcome and subgroup. Knows nothing of Spark. */
@Internal
package io.tailtrim.analysis;

import io.tailtrim.Internal;
