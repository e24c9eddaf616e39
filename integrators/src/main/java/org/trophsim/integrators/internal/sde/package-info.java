/** Fixed-step methods for Itô equations whose state is never negative. */
@NullMarked
package org.trophsim.integrators.internal.sde;

import org.jspecify.annotations.NullMarked;
