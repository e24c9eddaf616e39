package org.trophsim.simulator.internal.plan;

import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Numbers;

/** Puts the failure of an integration into words that name the population. */
public final class Failures {
    private Failures() {}

    /** Words a failure for the user; {@code where} is empty or a phrase such as " of replicate 3". */
    public static SimulationException explain(IntegrationFailure failure, Labels labels, String where) {
        String place = labels.describe(failure.component()) + where;
        String time = " at time " + Numbers.significant(failure.time(), 6);
        return switch (failure.kind()) {
            case DIVERGED ->
                new SimulationException(
                        "The run blew up: " + place + " grew without bound" + time + ".",
                        "Check that growth is limited by self-regulation. If it is, use a shorter step or weaker noise.");
            case STALLED ->
                new SimulationException(
                        "The run blew up or stalled: " + place + " changes too fast for any step" + time + ".",
                        "Check that growth is limited by self-regulation, and that the noise is not overwhelming.");
            case STIFF ->
                new SimulationException(
                        "The model is too stiff for rk45, which would crawl from here: " + place + time + ".",
                        "Use `integrator: rosenbrock`, or auto.");
        };
    }
}
