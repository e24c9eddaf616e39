/** The integration methods, what each declares about itself, and the one rule that chooses among them. */
@NullMarked
package org.trophsim.simulator.internal.method;

import org.jspecify.annotations.NullMarked;
