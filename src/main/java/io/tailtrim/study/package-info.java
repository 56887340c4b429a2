/** What to estimate: the checked settings of a study. */
@Internal
package io.tailtrim.study;

import io.tailtrim.Internal;
