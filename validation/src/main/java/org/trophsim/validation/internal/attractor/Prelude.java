package org.trophsim.validation.internal.attractor;

import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.event.Timeline;
import org.trophsim.simulator.internal.scenario.Scenario;

/** The time before the last of the lasting presses begins. What happens then can decide which attractor is reached. */
final class Prelude {
    private Prelude() {}

    /** The state once they have all begun, and any seasons are where they were at time zero. */
    static double[] after(Scenario scenario, LastingSystem system, double[] start) {
        double begun = scenario.lastingPresses().allBegunAt();
        if (begun == 0) {
            return start;
        }
        double end = system.period().stream()
                .map(period -> period * Math.ceil(begun / period))
                .findFirst()
                .orElse(begun);
        Equations equations = scenario.lastingPresses().asTheyBegin().get();
        Forcing forcing = equations.forcing(start, end);
        Timeline timeline = new Timeline(
                scenario.events().stream()
                        .filter(event -> event instanceof Event.Press press && Double.isInfinite(press.until()))
                        .toList(),
                equations,
                forcing.breaks(),
                forcing.turns());
        OdeSolver solver = Trail.solver(timeline.equations(), start, end);
        int[] group = Graphs.components(equations.dispersal().rates());
        for (int moment = 0; solver.time() < end; moment++) {
            timeline.enter(moment);
            solver.setInflow(timeline.inflowAfter(moment));
            solver.restart();
            double limit = Math.min(end, timeline.time(moment));
            while (solver.time() < limit) {
                double[] before = solver.state().clone();
                solver.step(limit);
                cull(scenario, group, before, solver);
            }
        }
        return solver.state();
    }

    /** Removes a species from a set of connected patches once it is below the threshold, and not rising, in all of them. */
    private static void cull(Scenario scenario, int[] group, double[] before, OdeSolver solver) {
        double threshold = scenario.extinctionThreshold().orElse(0);
        double[] x = solver.state();
        boolean[] lasts = new boolean[x.length];
        for (int i = 0; i < x.length; i++) {
            lasts[group[i]] |=
                    x[i] >= threshold || x[i] > before[i] || scenario.labels().isAbiotic(i);
        }
        for (int i = 0; i < x.length; i++) {
            if (!lasts[group[i]] && x[i] > 0) {
                x[i] = 0;
                solver.restart();
            }
        }
    }
}
