/**
 * A table of rows with named columns, and what every source of one shares: its options, its missing
 * values, its secrets and the wording of its failures.
 */
@Internal
package io.tailtrim.source;

import io.tailtrim.Internal;
