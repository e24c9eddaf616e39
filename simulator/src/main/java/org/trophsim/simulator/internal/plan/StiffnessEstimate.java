package org.trophsim.simulator.internal.plan;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.system.Dynamics;
import org.trophsim.simulator.internal.community.Newton;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.scenario.Scenario;

/**
 * The rates that a run will meet, from a rough noiseless pilot run through its events.
 *
 * @param fastest the largest spectral radius met
 * @param eulerLimit the step beyond which Euler's method is unstable somewhere on the way
 * @param resting the spectrum at the equilibrium nearest the end, or failing that at the end
 * @param settlingLimit Euler's limit at that equilibrium, which a slowly damped run feels long before it arrives
 * @param anchor that equilibrium, if the trapezoid may freeze its Jacobian there
 */
record StiffnessEstimate(
        double fastest, double eulerLimit, Spectrum resting, double settlingLimit, double @Nullable [] anchor) {
    /** Away from equilibrium a rotating mode's damping passes through zero, which says nothing about stability. */
    private static final double PASSING_DAMPING = 0.3;

    private static final double RESTING_DAMPING = 1e-9;

    private record Pilot(double[] stiffest, double[] last) {}

    static StiffnessEstimate of(Scenario scenario, double[] start) {
        Dynamics dynamics = scenario.community().dynamics();
        boolean atRest = scenario.start() == null;
        Spectrum first = Rates.at(dynamics, start);
        if (atRest && scenario.events().isEmpty() && !first.unstable()) {
            return new StiffnessEstimate(
                    first.fastest(),
                    first.eulerLimit(RESTING_DAMPING),
                    first,
                    first.eulerLimit(RESTING_DAMPING),
                    Trapezoid.mayFreeze(first) ? start : null);
        }

        // An unstable equilibrium is left only after a nudge, which noise would give.
        boolean nudge = atRest && first.unstable();
        Pilot pilot = pilot(
                scenario,
                IntStream.range(0, start.length)
                        .mapToDouble(i -> nudge ? start[i] * (1 + 0.01 * StrictMath.sin(i + 1.0)) : start[i])
                        .toArray());
        Spectrum stiffest = Rates.at(dynamics, pilot.stiffest);
        double[] rest = atRest && !nudge
                ? start
                : start.length > 600 ? null : Newton.solve(dynamics, pilot.last).orElse(null);
        Spectrum resting = Rates.at(dynamics, rest == null ? pilot.last : rest);
        boolean reached = rest != null
                && (atRest
                        || IntStream.range(0, start.length)
                                .allMatch(i -> Math.abs(pilot.last[i] - rest[i]) <= 0.5 * rest[i]));
        double limit = Math.min(first.eulerLimit(PASSING_DAMPING), stiffest.eulerLimit(PASSING_DAMPING));
        return new StiffnessEstimate(
                Math.max(Math.max(first.fastest(), stiffest.fastest()), reached ? resting.fastest() : 0),
                reached ? Math.min(limit, resting.eulerLimit(RESTING_DAMPING)) : limit,
                resting,
                resting.eulerLimit(rest == null ? PASSING_DAMPING : RESTING_DAMPING),
                Trapezoid.mayFreeze(resting) ? rest : null);
    }

    private static Pilot pilot(Scenario scenario, double[] start) {
        Dynamics dynamics = scenario.community().dynamics();
        boolean small = start.length <= 300;
        double scale = Arrays.stream(start).filter(v -> v > 0).min().orElse(1);
        OdeSolver solver = new OdeSolver(
                scenario.community().field(),
                small ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT,
                new Tolerances(1e-4, Math.max(1e-300, 1e-4 * scale)),
                start,
                small ? scenario.end() : 0);
        Timeline timeline = new Timeline(scenario.events(), start.length);
        double stepsPerStretch = Math.max(
                20,
                Math.min(2000, 1e7 / scenario.community().coefficients())
                        / Math.sqrt(1.0 + scenario.events().size()));
        double[] stiffest = start;
        double largest = 0;
        try {
            for (int moment = 0; ; moment++) {
                double limit = Math.min(timeline.time(moment), scenario.end());
                for (int steps = 0; ; steps++) {
                    double bound = Rates.bound(dynamics, solver.state());
                    if (bound > largest) {
                        largest = bound;
                        stiffest = solver.state().clone();
                    }
                    // A stretch that is not finished within its share is cut short, so that later events are still
                    // seen.
                    if (solver.time() >= limit || steps >= stepsPerStretch) {
                        break;
                    }
                    solver.step(limit);
                }
                if (timeline.time(moment) > scenario.end()) {
                    return new Pilot(stiffest, solver.state());
                }
                timeline.pulse(moment, solver.state());
                solver.setInflow(timeline.inflowAfter(moment + 1));
                solver.restart();
            }
        } catch (IntegrationFailure e) {
            // Rates on the way to a blow-up would ask for an endless run; the run itself reports the blow-up.
            return new Pilot(start, start);
        }
    }
}
