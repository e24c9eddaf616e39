/** Ensembles of trajectories, streamed to a file that can be resumed. */
@NullMarked
package org.trophsim.simulator.internal.run;

import org.jspecify.annotations.NullMarked;
