package org.trophsim.integrators.internal.equations;

import org.trophsim.integrators.internal.lanes.Lanes;

/** A function of time and state, evaluated for every lane of a block. It has scratch space and belongs to one thread. */
public interface LaneFunction {
    void evaluate(double time, Lanes x, Lanes result);

    /** Taking this function as a drift f, the Euler step x + h (f(x) + inflow). */
    default LaneFunction eulerStep(double h, Lanes inflow) {
        double[] constant = inflow.data();
        return (time, x, y) -> {
            evaluate(time, x, y);
            double[] from = x.data();
            double[] to = y.data();
            for (int k = Lanes.ORIGIN; k < x.end(); k++) {
                to[k] = from[k] + h * (to[k] + constant[k]);
            }
        };
    }

    /** The same function on a plain array. It must have been made for a width of one. */
    default StateFunction onOneState(int dimension) {
        Lanes in = new Lanes(dimension, 1);
        Lanes out = new Lanes(dimension, 1);
        return (time, x, result) -> {
            in.setLane(0, x);
            evaluate(time, in, out);
            out.getLane(0, result);
        };
    }
}
