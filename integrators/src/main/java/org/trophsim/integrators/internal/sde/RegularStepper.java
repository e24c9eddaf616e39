package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.lanes.Lanes;

/** A block of replicates that advances in equal steps, with no events. That is all that sampling a stationary state needs. */
public interface RegularStepper {
    /** Takes whole steps, of which step number k starts at k times the step size. Counting keeps the clock from drifting. */
    void advance(long first, long count);

    /** The state at the time reached, to be read and not changed. Asking for it does not change the path. */
    Lanes sample();

    Floored floored(int lane);
}
