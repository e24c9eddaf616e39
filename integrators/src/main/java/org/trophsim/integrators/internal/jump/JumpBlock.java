package org.trophsim.integrators.internal.jump;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Floored;
import org.trophsim.integrators.internal.sde.RegularStepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/** A block of replicates of the exact process, looked at in equal intervals. Each interval counts as a step. */
public final class JumpBlock implements RegularStepper {
    /** A replicate has exploded if it makes this many times the usual events of an interval, and so many more. */
    private static final double EXCESS = 100;

    private static final double SPARE_EVENTS = 1e7;

    private final JumpProcess[] replicates;
    private final Lanes sample;
    private final double interval;
    private final double usualEvents;

    public JumpBlock(JumpSystem system, Block block, double[] start, double interval) {
        this.interval = interval;
        usualEvents = system.processes.totalRate(0, start) * interval;
        replicates = Arrays.stream(block.replicates())
                .mapToObj(
                        replicate -> new JumpProcess(system, start, block.seed(), replicate, JumpProcess.Watcher.NONE))
                .toArray(JumpProcess[]::new);
        sample = Lanes.of(start, block.width());
    }

    @Override
    public void advance(long first, long count) {
        for (int lane = 0; lane < replicates.length; lane++) {
            JumpProcess replicate = replicates[lane];
            double[] counts = replicate.counts();
            if (!replicate.advance((first + count) * interval, (long)
                    (replicate.work() + EXCESS * usualEvents * count + SPARE_EVENTS))) {
                int largest = IntStream.range(0, counts.length).reduce(0, (a, b) -> counts[b] > counts[a] ? b : a);
                throw new IntegrationFailure(IntegrationFailure.Kind.EXPLODED, largest, lane, replicate.time());
            }
            sample.setLane(lane, counts);
        }
    }

    @Override
    public Lanes sample() {
        return sample;
    }

    @Override
    public Floored floored(int lane) {
        return Floored.NEVER;
    }
}
