package org.trophsim.simulator.internal.run;

import java.io.IOException;
import org.trophsim.integrators.internal.state.Snapshot;

/** A block of replicates on its way from the start to the end, through the events. */
interface IntegrationLoop {
    /** Goes on for some milliseconds, recording the samples that it passes, and tells whether there is more to do. */
    boolean advance() throws IOException;

    /** The share of the way done. */
    double done();

    long floored(int lane);

    /** When rk45 handed over to rosenbrock, or NaN. */
    default double switchedAt() {
        return Double.NaN;
    }

    void checkpoint(Snapshot snapshot);
}
