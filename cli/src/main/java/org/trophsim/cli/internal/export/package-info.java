/** Tidy CSV from a stored file. */
@NullMarked
package org.trophsim.cli.internal.export;

import org.jspecify.annotations.NullMarked;
