package org.trophsim.simulator.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.simulator.internal.scenario.Method;
import org.trophsim.simulator.internal.scenario.Scenario;

/**
 * How a scenario will be integrated.
 *
 * @param switching whether rk45 may hand over to rosenbrock
 * @param step NaN for an adaptive method
 * @param anchor a stable equilibrium that the trapezoid can freeze its Jacobian at, or null
 * @param explanation the choice and its reason, for the user
 */
public record Plan(
        Method method,
        boolean switching,
        double step,
        Samples samples,
        double[] start,
        double @Nullable [] anchor,
        String explanation,
        List<String> warnings) {
    public static Plan of(Scenario scenario) {
        return new Planner(scenario).plan();
    }

    public OdeSolver.Strategy strategy() {
        return method == Method.ROSENBROCK
                ? OdeSolver.Strategy.IMPLICIT
                : switching ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT;
    }
}
