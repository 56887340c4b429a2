/** Reads the Spark SQL that a user wrote, so that it means what a statistician expects. */
@Internal
package io.tailtrim.input.sql;

import io.tailtrim.Internal;
