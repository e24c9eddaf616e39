package org.trophsim.integrators.internal.form;

import java.util.function.BiConsumer;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.system.Dynamics;

/** Evaluates a drift for every lane of a block. An instance has scratch space and belongs to one thread. */
public interface LaneDrift {
    void evaluate(Lanes x, Lanes rate);

    /** A system with its own evaluation across lanes. */
    interface Provider extends Dynamics {
        LaneDrift acrossLanes(Kernel kernel, int width);

        /** The drift of one state, for one thread, with the same bits: slower to start, and faster from then on. */
        default BiConsumer<double[], double[]> forLongRuns() {
            LaneDrift drift = acrossLanes(Kernels.forWork(Double.MAX_VALUE), 1);
            Lanes in = new Lanes(dimension(), 1);
            Lanes out = new Lanes(dimension(), 1);
            return (x, rate) -> {
                in.setLane(0, x);
                drift.evaluate(in, out);
                out.getLane(0, rate);
            };
        }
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
