package org.trophsim.simulator.internal.run;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.plan.Plan;
import org.trophsim.simulator.internal.scenario.Scenario;

/** All the observers of one block, and the number of samples that they have seen. */
final class Observers {
    private final Measure.Observer[] observers;
    private final CentredSums sums;
    private final double[] beforePulses;
    /** Null without individual noise. */
    private final @Nullable CountedPulses counted;

    private long count;

    Observers(Scenario scenario, Plan plan, BlockOutput output, @Nullable CountedPulses counted) {
        this.counted = counted;
        sums = new CentredSums(output.shape().populations(), output.width());
        beforePulses = new double[output.shape().populations()];
        ObservedBlock block = new ObservedBlock(scenario, plan, sums);
        observers = Measures.of(scenario).stream()
                .map(measure -> measure.observe(block, output))
                .toArray(Measure.Observer[]::new);
    }

    long count() {
        return count;
    }

    void record(Lanes sample) throws IOException {
        sums.add(count, sample);
        for (Measure.Observer observer : observers) {
            observer.see(count, sample);
        }
        count++;
    }

    /** Applies a moment's pulses to one lane's biomass, in sight of the observers. */
    void pulse(Timeline timeline, int moment, int lane, double[] biomass) {
        System.arraycopy(biomass, 0, beforePulses, 0, beforePulses.length);
        if (counted == null) {
            timeline.pulse(moment, biomass);
        } else {
            for (Event.Pulse pulse : timeline.pulsesAt(moment)) {
                counted.apply(pulse, lane, biomass);
            }
        }
        for (Measure.Observer observer : observers) {
            observer.seePulses(timeline.time(moment), lane, beforePulses, biomass);
        }
    }

    void flush() throws IOException {
        for (Measure.Observer observer : observers) {
            observer.flush();
        }
    }

    void finish(IntegrationLoop loop) throws IOException {
        flush();
        for (Measure.Observer observer : observers) {
            observer.finish(loop);
        }
    }

    void fail(IntegrationLoop loop, IntegrationFailure failure) throws IOException {
        flush();
        for (Measure.Observer observer : observers) {
            observer.fail(loop, failure);
        }
    }

    /** Call {@link #flush} before saving. */
    void checkpoint(Snapshot snapshot) {
        count = snapshot.include(count);
        sums.checkpoint(snapshot);
        if (counted != null) {
            counted.checkpoint(snapshot);
        }
        for (Measure.Observer observer : observers) {
            observer.checkpoint(snapshot);
        }
    }
}
