/** A model on a landscape, and its equilibria. */
@NullMarked
package org.trophsim.simulator.internal.community;

import org.jspecify.annotations.NullMarked;
