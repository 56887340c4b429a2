/** SAS's transport files (.xpt), in the layouts of version 5 and of versions 8 and 9. */
@Internal
package io.tailtrim.source.xport;

import io.tailtrim.Internal;
