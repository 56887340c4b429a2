/** Excel's .xlsx workbooks. */
@Internal
package io.tailtrim.source.excel;

import io.tailtrim.Internal;
