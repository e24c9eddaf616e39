package org.trophsim.simulator.internal.run;

import java.io.IOException;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.state.Snapshot;

/** Takes a block of replicates from the start to the end, applying the events and showing each sample to the observers. */
public interface IntegrationLoop {
    /** Goes on for some milliseconds, recording the samples that it passes, and tells whether there is more to do. */
    boolean advance() throws IOException;

    /** The share of the run that is done. */
    double done();

    /** A lane's state at time.end, which need not be a sample. The loop must have got there. */
    double[] finalState(int lane);

    Floored floored(int lane);

    /** The extinctions in a lane. The scenario must have a threshold. */
    Extinctions extinctions(int lane);

    /** When rk45 handed over to rosenbrock, or NaN. */
    default double switchedAt() {
        return Double.NaN;
    }

    /** The events among individuals that were made in a lane, or NaN if the loop does not follow them. */
    default double events(int lane) {
        return Double.NaN;
    }

    void checkpoint(Snapshot snapshot);
}
