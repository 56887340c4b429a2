/**
 * The public API: describe a {@link io.tailtrim.Study}, hand it to {@link io.tailtrim.Tailtrim},
 * and read the {@link io.tailtrim.Result}. With {@code io.tailtrim.ml} it is all that stays the
 * same from one release to the next; whatever is marked {@link io.tailtrim.Internal} may change.
 */
package io.tailtrim;
