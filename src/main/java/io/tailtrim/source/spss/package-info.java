/** SPSS's .sav and .zsav files. */
@Internal
package io.tailtrim.source.spss;

import io.tailtrim.Internal;
