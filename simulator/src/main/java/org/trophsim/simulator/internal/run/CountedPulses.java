package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import org.trophsim.integrators.internal.jump.EventDraws;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.event.Event;

/**
 * Applies pulses to the counts of a block of replicates. A factor of 0.3 lets each individual survive with that chance, and one of
 * 2.3 gives each a second and, with that chance, a third. The diffusion approximation keeps the mean and the variance of that.
 */
final class CountedPulses {
    /** Up to this count a coin is tossed for each individual. Beyond it the tosses would take long, and their sum is as good as Gaussian. */
    private static final double MOST_TOSSES = 1e9;

    private final boolean exact;
    private final EventDraws[] draws;

    CountedPulses(Block block, boolean exact) {
        this.exact = exact;
        draws = Arrays.stream(block.replicates())
                .mapToObj(replicate -> new EventDraws(Purpose.PULSES, block.seed(), replicate))
                .toArray(EventDraws[]::new);
    }

    void apply(Event.Pulse pulse, int lane, double[] counts) {
        for (int k = 0; k < pulse.populations().length; k++) {
            double count = counts[pulse.populations()[k]];
            double certain = Math.floor(pulse.factor()[k]);
            double next =
                    count * certain + successes(count, pulse.factor()[k] - certain, draws[lane]) + pulse.addition()[k];
            counts[pulse.populations()[k]] = Math.max(0, exact ? Math.rint(next) : next);
        }
    }

    private double successes(double count, double chance, EventDraws random) {
        if (chance == 0) {
            return 0;
        }
        if (exact && count <= MOST_TOSSES) {
            long successes = 0;
            for (long toss = 0; toss < count; toss++) {
                successes += random.uniform() < chance ? 1 : 0;
            }
            return (double) successes;
        }
        // The same bound on both sides keeps the mean.
        double bound = count * Math.min(chance, 1 - chance);
        return count * chance
                + Math.max(-bound, Math.min(bound, Math.sqrt(count * chance * (1 - chance)) * random.gaussian()));
    }

    void checkpoint(Snapshot snapshot) {
        for (EventDraws own : draws) {
            own.checkpoint(snapshot);
        }
    }
}
