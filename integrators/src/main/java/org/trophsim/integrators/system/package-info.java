/** The equations that an integrator advances. */
@NullMarked
package org.trophsim.integrators.system;

import org.jspecify.annotations.NullMarked;
