/** Reads webs, matrices, species and landscapes from a scenario's keys and the data files that they name. */
@NullMarked
package org.trophsim.simulator.internal.input;

import org.jspecify.annotations.NullMarked;
