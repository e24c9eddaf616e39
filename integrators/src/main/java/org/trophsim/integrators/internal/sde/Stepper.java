package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.Snapshot;

/** A fixed-step method at work on a block of replicates. Regular steps allocate nothing. */
public interface Stepper extends RegularStepper {
    /** The current state, to be changed. Asking for it may change the path within the method's error. Ask again after each step; call {@link #disturbed} after changing it. */
    Lanes state();

    @Override
    default Lanes sample() {
        return state();
    }

    /** The state just after the last step's noise, to be read. A population that the noise took to zero has not been refilled yet. */
    default Lanes afterNoise() {
        return sample();
    }

    /** Whether {@link #afterNoise} still lacks the last half step of the drift. */
    default boolean lagging() {
        return false;
    }

    /** Takes part of a step, from one time to another, to land on an event or to leave it. */
    void advancePart(double from, double to);

    /** Sets a constant term of the drift. */
    void setInflow(double[] inflow);

    /** Says that the state or the inflow has jumped. */
    default void disturbed() {}

    /** Saves or restores everything but the inflow. */
    void checkpoint(Snapshot snapshot);
}
