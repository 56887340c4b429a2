/** Stata's .dta files, formats 113 to 119. */
@Internal
package io.tailtrim.source.stata;

import io.tailtrim.Internal;
