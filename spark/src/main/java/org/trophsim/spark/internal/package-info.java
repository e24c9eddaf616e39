/** The command line's work, as Spark tasks. */
@NullMarked
package org.trophsim.spark.internal;

import org.jspecify.annotations.NullMarked;
