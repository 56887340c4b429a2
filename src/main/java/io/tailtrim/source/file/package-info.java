/** Finding files, telling their format, and decompressing and decoding them. */
@Internal
package io.tailtrim.source.file;

import io.tailtrim.Internal;
