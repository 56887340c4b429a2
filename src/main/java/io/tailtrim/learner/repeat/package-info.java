/** Finds the rows that are alike, across all the partitions, so that each can get its own draw. */
@Internal
package io.tailtrim.learner.repeat;

import io.tailtrim.Internal;
