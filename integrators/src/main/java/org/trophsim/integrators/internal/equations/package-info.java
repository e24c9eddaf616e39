/** The one description of a system that the integrators and the theory read. */
@NullMarked
package org.trophsim.integrators.internal.equations;

import org.jspecify.annotations.NullMarked;
