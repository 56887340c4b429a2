/** What CSV and JSON share: dividing files among tasks, and reading them into typed rows. */
@Internal
package io.tailtrim.source.text;

import io.tailtrim.Internal;
