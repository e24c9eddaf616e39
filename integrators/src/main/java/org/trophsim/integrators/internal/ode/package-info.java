/** Adaptive methods for ordinary differential equations, with dense output. */
@NullMarked
package org.trophsim.integrators.internal.ode;

import org.jspecify.annotations.NullMarked;
