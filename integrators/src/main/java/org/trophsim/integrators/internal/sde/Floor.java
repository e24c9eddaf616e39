package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;

/** Keeps a block's state within range after each step, and counts how often it had to. */
final class Floor {
    private final Kernel kernel;
    private final long[] counts;

    Floor(Kernel kernel, int width) {
        this.kernel = kernel;
        counts = new long[width];
    }

    /** Sets negative and subnormal values to zero, and fails, with the given time, on a blow-up. */
    void apply(Lanes state, double time) {
        if (kernel.anyIrregular(state.data(), Lanes.ORIGIN, state.end())) {
            repair(state, time);
        }
    }

    private void repair(Lanes state, double time) {
        for (int i = 0; i < state.rows(); i++) {
            for (int lane = 0; lane < counts.length; lane++) {
                double value = state.get(i, lane);
                if (!(Math.abs(value) <= IntegrationFailure.LIMIT)) {
                    throw new IntegrationFailure(IntegrationFailure.Kind.DIVERGED, i, lane, time);
                }
                if (value < Double.MIN_NORMAL) {
                    counts[lane] += value < 0 ? 1 : 0;
                    state.set(i, lane, 0);
                }
            }
        }
    }

    long count(int lane) {
        return counts[lane];
    }

    void checkpoint(Snapshot snapshot) {
        snapshot.include(counts);
    }
}
