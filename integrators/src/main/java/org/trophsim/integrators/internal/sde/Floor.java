package org.trophsim.integrators.internal.sde;

import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;

/** Keeps a block's state within range after each step, and keeps account of what that adds. */
public final class Floor {
    private final Kernel kernel;
    private final long[] counts;
    private final double[] created;

    public Floor(Kernel kernel, int width) {
        this.kernel = kernel;
        counts = new long[width];
        created = new double[width];
    }

    /** Sets negative and subnormal values to zero, and fails, with the given time, on a blow-up. */
    public void apply(Lanes state, double time) {
        if (kernel.anyIrregular(state.data(), Lanes.ORIGIN, state.end())) {
            repair(state, time, 0, null);
        }
    }

    /** The same after a step under an inflow. A harvest stops at zero, so the part of it that is not there is not created. */
    public void apply(Lanes state, double time, double step, double[] inflow) {
        if (kernel.anyIrregular(state.data(), Lanes.ORIGIN, state.end())) {
            repair(state, time, step, inflow);
        }
    }

    private void repair(Lanes state, double time, double step, double @Nullable [] inflow) {
        for (int i = 0; i < state.rows(); i++) {
            for (int lane = 0; lane < counts.length; lane++) {
                double value = state.get(i, lane);
                if (!(Math.abs(value) <= IntegrationFailure.LIMIT)) {
                    throw new IntegrationFailure(IntegrationFailure.Kind.DIVERGED, i, lane, time);
                }
                if (value < Double.MIN_NORMAL) {
                    if (value < 0) {
                        counts[lane]++;
                        created[lane] += Math.max(0, (inflow == null ? 0 : step * Math.min(0, inflow[i])) - value);
                    }
                    state.set(i, lane, 0);
                }
            }
        }
    }

    /** One value, or zero in place of a negative one. A shortfall that a harvest explains is not counted. */
    public double lift(double value, int lane, double harvest) {
        if (value < -harvest - Double.MIN_NORMAL) {
            counts[lane]++;
            created[lane] -= value + harvest;
        }
        return Math.max(0, value);
    }

    public Floored total(int lane) {
        return new Floored(counts[lane], created[lane]);
    }

    public void checkpoint(Snapshot snapshot) {
        snapshot.include(counts);
        snapshot.include(created);
    }
}
