/** How a family of results adds to the text and the HTML report. */
@Internal
package io.tailtrim.report.section;

import io.tailtrim.Internal;
