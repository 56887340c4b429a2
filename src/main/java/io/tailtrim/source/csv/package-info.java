/** CSV and other delimited text. */
@Internal
package io.tailtrim.source.csv;

import io.tailtrim.Internal;
