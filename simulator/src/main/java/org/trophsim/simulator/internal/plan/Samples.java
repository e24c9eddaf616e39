package org.trophsim.simulator.internal.plan;

import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;

/** The recorded times: first + k * every, for k from 0 up to but not including count. */
public record Samples(double first, double every, int count) {
    static Samples of(Scenario scenario, double every) {
        double intervals = (scenario.end() - scenario.burnIn()) / every;
        double count = Math.floor(intervals + 1e-9 + 1e-15 * scenario.end() / every) + 1;
        if (count > Limits.SAMPLES) {
            throw scenario.setting("time")
                    .at("record-every")
                    .error(
                            "gives " + Numbers.brief(count) + " samples; the limit is " + Numbers.brief(Limits.SAMPLES),
                            "Record less often.");
        }
        return new Samples(scenario.burnIn(), every, (int) count);
    }

    public double time(long sample) {
        return first + sample * every;
    }
}
