package org.trophsim.integrators.internal.form;

import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.system.Dynamics;

/** Evaluates a drift for every lane of a block. An instance has scratch space and belongs to one thread. */
public interface LaneDrift {
    void evaluate(Lanes x, Lanes rate);

    /** A system with its own evaluation across lanes. */
    interface Provider {
        LaneDrift acrossLanes(Kernel kernel, int width);
    }

    /** The system's own evaluation if it has one, else a call of its drift for each lane. */
    static LaneDrift of(Dynamics dynamics, Kernel kernel, int width) {
        if (dynamics instanceof Provider provider) {
            return provider.acrossLanes(kernel, width);
        }
        double[] state = new double[dynamics.dimension()];
        double[] result = new double[state.length];
        return (x, rate) -> {
            for (int lane = 0; lane < width; lane++) {
                x.getLane(lane, state);
                dynamics.drift(state, result);
                rate.setLane(lane, result);
            }
        };
    }
}
