package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.ConfinedEquations;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

/**
 * A solution that is followed step by step from time zero, for as long as need be. Under seasons the solver's own clock goes round
 * once in each period, so that it never loses digits.
 */
public final class Trail {
    /** The relative error of a step. A species that is rare everywhere is followed nearly as closely. */
    public static final double TOLERANCE = 1e-10;

    private final LastingSystem system;
    private final @Nullable ConfinedEquations seasons;
    private final OdeSolver solver;
    private long periods;
    private int nextStop;
    private double stepBegan;

    /** The maker is given the model's equations, and returns a solver of them or of something built on them. */
    Trail(LastingSystem system, Function<Equations, OdeSolver> maker) {
        this.system = system;
        ConfinedEquations confined = system.period().isPresent() ? new ConfinedEquations(system.equations()) : null;
        seasons = confined;
        solver = maker.apply(confined == null ? system.equations() : confined);
        if (confined != null) {
            confined.confine(0, system.stops()[0]);
        }
    }

    /** The nonlinear model itself. */
    public static Trail of(LastingSystem system, double[] start) {
        return new Trail(system, equations -> {
            OdeSolver solver = solver(equations, start, Double.MAX_VALUE);
            solver.setInflow(system.inflow());
            return solver;
        });
    }

    static OdeSolver solver(Equations equations, double[] start, double horizon) {
        // A fed population that is far rarer than the rest of its species need not be resolved.
        double least =
                Arrays.stream(start).map(Math::abs).filter(v -> v > 0).min().orElse(1);
        return new OdeSolver(
                RightHandSide.ofPopulations(equations),
                start.length > Linearisation.LARGEST_DENSE
                                && equations.switches().isEmpty()
                        ? OdeSolver.Strategy.SWITCHING_TO_BDF
                        : OdeSolver.Strategy.SWITCHING,
                new Tolerances(TOLERANCE, Math.max(1e-300, 1e-3 * TOLERANCE * least), 10 * TOLERANCE),
                start,
                horizon);
    }

    public double time() {
        return periods * system.period().orElse(0) + solver.time();
    }

    /** The current state. Call {@link #restart} after changing it. */
    public double[] state() {
        return solver.state();
    }

    public void restart() {
        solver.restart();
    }

    public long steps() {
        return solver.steps();
    }

    /** Whether the seasons are where they were at time zero; without seasons, always. */
    public boolean isInPhase() {
        return seasons == null
                || solver.time() == 0
                || solver.time() == system.period().orElseThrow();
    }

    /** Takes one step, which ends at the limit or before it. Under seasons, the limit must be a whole number of periods. */
    public void step(double limit) {
        if (seasons != null && solver.time() >= system.stops()[nextStop]) {
            nextStop = (nextStop + 1) % system.stops().length;
            periods += nextStop == 0 ? 1 : 0;
            solver.skipTo(nextStop == 0 ? 0 : solver.time());
            seasons.confine(solver.time(), system.stops()[nextStop]);
        }
        stepBegan = solver.time();
        solver.step(seasons == null ? limit : system.stops()[nextStop]);
    }

    /** Whether a time has been reached. Under seasons it is taken to the nearest whole number of periods. */
    public boolean hasReached(double end) {
        return isInPhase() && time() >= end - system.period().orElse(0) / 2;
    }

    public void advanceTo(double end) {
        while (!hasReached(end)) {
            step(end);
        }
    }

    /** The time that the last step took. */
    double lastStep() {
        return solver.time() - stepBegan;
    }

    /** The time within the seasons at which the last step ended. */
    double phase() {
        return solver.time();
    }

    /** The solution at a fraction of the last step. */
    void stateWithinStep(double fraction, double[] out) {
        solver.stateAt(stepBegan + fraction * lastStep(), out);
    }
}
