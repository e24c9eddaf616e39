/** The two ways in which a simulation ends early. */
@NullMarked
package org.trophsim.simulator.error;

import org.jspecify.annotations.NullMarked;
