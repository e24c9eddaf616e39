/** Simulations of the nonlinear model, set against the theory. */
@NullMarked
package org.trophsim.validation.internal.check;

import org.jspecify.annotations.NullMarked;
