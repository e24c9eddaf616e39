package org.trophsim.simulator.internal.run;

import java.util.List;
import org.trophsim.simulator.internal.scenario.Scenario;

/** Everything that a run can record. */
final class Measures {
    static final List<Measure> ALL = List.of(
            new Trajectory(),
            new Moments(),
            new Extremes(),
            new Synchrony(),
            new Autocorrelation(),
            new CommunityVariability(),
            new Survivors(),
            new VanishingPopulations(),
            new SecondaryExtinctions(),
            new Flooring(),
            new ExtinctionLog(),
            new FailureLog(),
            new EventCount());

    private Measures() {}

    static List<Measure> of(Scenario scenario) {
        return ALL.stream().filter(measure -> measure.appliesTo(scenario)).toList();
    }
}
