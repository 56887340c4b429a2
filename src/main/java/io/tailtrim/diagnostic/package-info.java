/** Whether to believe the number: balance, overlap, the tails, and the warnings drawn from them. */
@Internal
package io.tailtrim.diagnostic;

import io.tailtrim.Internal;
