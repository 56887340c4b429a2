/** The checks that can be made only once every row has been loaded. */
@Internal
package io.tailtrim.input.check;

import io.tailtrim.Internal;
