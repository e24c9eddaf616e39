package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.Snapshot;

/** A fixed-step method at work on a block of replicates. Regular steps allocate nothing. */
public interface Stepper {
    /** The current state. Ask again after each step; call {@link #disturbed} after changing it. */
    Lanes state();

    /** Takes whole steps. */
    void advance(long steps);

    /** Takes part of a step, to land on an event. */
    void advanceBy(double duration);

    /** Sets a constant term of the drift. */
    void setInflow(double[] inflow);

    /** Says that the state or the inflow has jumped. */
    default void disturbed() {}

    /** How often a component of this lane would have crossed zero, and ended at zero instead. */
    long floored(int lane);

    /** Saves or restores everything but the inflow. */
    void checkpoint(Snapshot snapshot);
}
