package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import org.trophsim.integrators.internal.jump.JumpProcess;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.method.ColouredGrowth;
import org.trophsim.simulator.internal.method.EventForecast;
import org.trophsim.simulator.internal.method.Problem;

/** Stops a replicate whose counts grow without bound. They would take for ever to overflow, so the noiseless path is asked where they lead. */
final class ExplosionWatch {
    /** The first look comes after so many proposals. The interval then doubles, up to about a second's worth. */
    private static final long FIRST_LOOK = 1 << 18;

    private static final long LONGEST_BETWEEN_LOOKS = 1 << 26;

    /** From this count on, chance will not turn a population from the noiseless path. */
    private static final double BEYOND_CHANCE = 1e4;

    /** The path is forecast again when the rate of events is this factor above all that was foreseen. */
    private static final double GROWTH = 2;

    private final Problem problem;
    private long nextLook = FIRST_LOOK;

    /** The highest rate of events that a forecast has shown to lead to no explosion. */
    private double knownRate;

    ExplosionWatch(Problem problem, EventForecast fromTheStart) {
        this.problem = problem;
        knownRate = fromTheStart.hopeless() ? 0 : fromTheStart.peakRate();
    }

    /** The work at which the process must stop for a look. It does not depend on the clock, so nor does a failure. */
    long nextLook() {
        return nextLook;
    }

    void lookIfDue(JumpProcess process) {
        if (process.work() < nextLook) {
            return;
        }
        nextLook = process.work() + Math.min(process.work(), LONGEST_BETWEEN_LOOKS);
        double[] counts = process.counts();
        double rate = problem.individuals().orElseThrow().processes().totalRate(process.time(), counts);
        boolean endless = rate * (problem.end() - process.time()) > EventForecast.HOPELESS;
        if (rate > GROWTH * knownRate && (endless || Arrays.stream(counts).anyMatch(count -> count >= BEYOND_CHANCE))) {
            EventForecast forecast = EventForecast.from(problem, process.time(), counts, false);
            boolean large = counts[forecast.largest()] >= BEYOND_CHANCE;
            if (forecast.hopeless()
                    ? endless || large
                    : large && ColouredGrowth.explodes(problem, process.time(), counts)) {
                throw new IntegrationFailure(IntegrationFailure.Kind.EXPLODED, forecast.largest(), 0, process.time());
            }
            knownRate = forecast.hopeless() ? knownRate : forecast.peakRate();
        }
    }

    void checkpoint(Snapshot snapshot) {
        nextLook = snapshot.include(nextLook);
        knownRate = snapshot.include(knownRate);
    }
}
