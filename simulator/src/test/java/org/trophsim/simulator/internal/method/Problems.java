package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.OptionalDouble;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.internal.yaml.Value;

/** Problems written in a test, without a scenario. */
final class Problems {
    private Problems() {}

    static Problem of(StochasticSystem system, double[] start, double end) {
        return new Problem(
                system,
                start,
                false,
                List.of(),
                OptionalDouble.empty(),
                RecordedTimes.until(Setting.root(new Value.Missing("test")), end));
    }
}
