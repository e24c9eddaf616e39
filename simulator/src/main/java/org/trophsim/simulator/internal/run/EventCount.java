package org.trophsim.simulator.internal.run;

import java.util.List;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;

/** How many events each replicate of the exact process made. It is NaN in the diffusion approximation. */
public final class EventCount implements Measure {
    public static final Dataset.Numeric EVENTS = Dataset.reals("summary/events", Axis.REPLICATE);

    @Override
    public List<Dataset.Numeric> datasets() {
        return List.of(EVENTS);
    }

    @Override
    public boolean appliesTo(Scenario scenario) {
        return scenario.countsIndividuals();
    }

    @Override
    public Observer observe(ObservedBlock block, BlockOutput output) {
        return (FinalObserver) loop -> output.writeEach(EVENTS, loop::events);
    }
}
