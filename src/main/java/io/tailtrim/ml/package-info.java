/** tailtrim as a stage of a Spark ML pipeline. Part of the public API. */
package io.tailtrim.ml;
