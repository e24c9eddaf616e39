package org.trophsim.simulator.internal.plan;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.method.FixedStepMethod;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.text.Numbers;

/** Sees to it that a scenario's start and pulses are whole numbers, where the exact process may run it. */
final class WholeCounts {
    /** A formula such as 0.1 * 30 is whole to within this share. */
    private static final double ROUNDING = 1e-12;

    private static final String OR_APPROXIMATE = " Or name `integrator: splitting`, for the diffusion approximation.";

    private WholeCounts() {}

    static boolean areNeeded(Scenario scenario) {
        return GillespieMethod.takes(scenario.noise())
                && !(scenario.integrator().orElse(null) instanceof FixedStepMethod);
    }

    private static boolean isWhole(double count) {
        return Math.abs(count - Math.rint(count)) <= ROUNDING * Math.abs(count);
    }

    /** A given start must be whole already. The equilibrium is rounded. */
    static double[] start(Scenario scenario, double[] start) {
        double[] whole = Arrays.stream(start).map(Math::rint).toArray();
        int[] fractional =
                IntStream.range(0, start.length).filter(i -> !isWhole(start[i])).toArray();
        if (fractional.length == 0) {
            return whole;
        }
        if (scenario.start() != null) {
            throw scenario.setting("start")
                    .error(
                            "gives " + scenario.labels().describe(fractional[0]) + " the value "
                                    + Numbers.exact(start[fractional[0]])
                                    + ", and under individual noise it is a count",
                            "Give whole numbers." + OR_APPROXIMATE);
        }
        scenario.files().note("The run starts at the equilibrium, rounded to whole individuals.");
        Arrays.stream(fractional)
                .filter(i -> whole[i] == 0)
                .findFirst()
                .ifPresent(
                        i -> scenario.files()
                                .warn(
                                        "The equilibrium of "
                                                + scenario.labels().describe(i) + " is "
                                                + Numbers.significant(start[i], 2)
                                                + ", which rounds to no individual. Under individual noise the variables are counts, not densities."));
        return whole;
    }

    static void requireInPulses(Scenario scenario) {
        for (Event event : scenario.events()) {
            if (event instanceof Event.Pulse pulse) {
                IntStream.range(0, pulse.addition().length)
                        .filter(k -> !isWhole(pulse.addition()[k]))
                        .findFirst()
                        .ifPresent(k -> {
                            throw scenario.setting("events")
                                    .error(
                                            "has a pulse at time " + Numbers.brief(pulse.at()) + " with the amount "
                                                    + Numbers.exact(pulse.addition()[k]) + " for "
                                                    + scenario.labels().describe(pulse.populations()[k])
                                                    + ", and under individual noise that is a count",
                                            "Give `add` and `set` whole numbers." + OR_APPROXIMATE);
                        });
            }
        }
    }
}
