package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Timeline;

/**
 * A rough noiseless run through the events, which shows what states a noisy one will meet.
 *
 * @param stiffest the state with the fastest rates on the way
 */
record PilotRun(Visit stiffest, Visit last) {
    private static final double TOLERANCE = 1e-4;

    /** Up to this size the pilot may turn implicit, and so get to the end of a stiff run. */
    private static final int LARGEST_IMPLICIT = 300;

    /** The effort between two events is bounded in steps and in multiply-adds, but never below a few steps. */
    private static final int MOST_STEPS = 2000;

    private static final double MOST_OPERATIONS = 1e7;
    private static final int LEAST_STEPS = 20;

    /** A state, and the time at which it was met. */
    record Visit(double time, double[] state) {}

    static PilotRun of(Problem problem, double[] start) {
        Equations equations = problem.equations();
        boolean small = start.length <= LARGEST_IMPLICIT;
        double scale = Arrays.stream(start).filter(v -> v > 0).min().orElse(1);
        OdeSolver solver = new OdeSolver(
                RightHandSide.ofPopulations(equations),
                small ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT,
                new Tolerances(TOLERANCE, Math.max(1e-300, TOLERANCE * scale)),
                start,
                small ? problem.end() : 0);
        Timeline timeline = new Timeline(problem.events(), start.length);
        double stepsPerStretch = Math.max(
                LEAST_STEPS,
                Math.min(MOST_STEPS, MOST_OPERATIONS / equations.coefficients())
                        / Math.sqrt(1.0 + problem.events().size()));
        Visit first = new Visit(0, start);
        Visit stiffest = first;
        double largest = 0;
        try {
            for (int moment = 0; ; moment++) {
                double limit = Math.min(timeline.time(moment), problem.end());
                for (int steps = 0; ; steps++) {
                    double bound = Rates.bound(equations, solver.time(), solver.state());
                    if (bound > largest) {
                        largest = bound;
                        stiffest = new Visit(solver.time(), solver.state().clone());
                    }
                    // A stretch that runs out of steps is cut short, so that later events are still seen.
                    if (solver.time() >= limit || steps >= stepsPerStretch) {
                        break;
                    }
                    solver.step(limit);
                }
                if (timeline.time(moment) > problem.end()) {
                    return new PilotRun(stiffest, new Visit(solver.time(), solver.state()));
                }
                timeline.pulse(moment, solver.state());
                solver.setInflow(timeline.inflowAfter(moment + 1));
                solver.restart();
            }
        } catch (IntegrationFailure e) {
            // Rates on the way to a blow-up would ask for an endless run; the run itself reports the blow-up.
            return new PilotRun(first, first);
        }
    }
}
