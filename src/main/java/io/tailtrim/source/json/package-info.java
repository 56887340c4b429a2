/** JSON Lines and arrays of objects. */
@Internal
package io.tailtrim.source.json;

import io.tailtrim.Internal;
