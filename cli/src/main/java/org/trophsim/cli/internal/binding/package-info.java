/** Serves the Python and R packages, over standard input and output. */
@NullMarked
package org.trophsim.cli.internal.binding;

import org.jspecify.annotations.NullMarked;
