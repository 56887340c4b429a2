/** Results that are not an arm's mean. Each family of them has a subpackage. */
@Internal
package io.tailtrim.family;

import io.tailtrim.Internal;
