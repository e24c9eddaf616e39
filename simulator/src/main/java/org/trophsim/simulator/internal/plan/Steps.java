package org.trophsim.simulator.internal.plan;

import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;

/** Rules on fixed steps that `run` and `validate` share. */
public final class Steps {
    private Steps() {}

    /** Whether an interval is a whole number of steps, up to rounding. */
    static boolean divides(double step, double interval) {
        double steps = interval / step;
        return Math.abs(steps - Math.rint(steps)) <= 1e-12 * steps + (steps > 0.5 ? 1e-9 : 0);
    }

    /** The refusal of a step at or past Euler's stability limit. */
    public static InputException unstable(Setting step, double limit) {
        return step.error(
                "is too long: euler-maruyama is unstable on this model from a step of " + Numbers.significant(limit, 3),
                "Use " + Numbers.brief(Numbers.roundDown(0.01 * limit))
                        + ", or `integrator: trapezoid`, which is stable at any step.");
    }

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
