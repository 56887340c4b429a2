/** Simulated designs, their replication, and the scoring of estimators against the known truth. */
@Internal
package io.tailtrim.simulation;

import io.tailtrim.Internal;
