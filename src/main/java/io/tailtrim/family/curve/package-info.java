/** The curves that show what an estimate leans on. */
@Internal
package io.tailtrim.family.curve;

import io.tailtrim.Internal;
