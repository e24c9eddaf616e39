package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Timeline;

/** Measures the error of a step on the way from the start and from each event, against an adaptive solver and without noise. */
final class TransientBias {
    private static final double TOLERANCE = 1e-7;

    /** The effort for all stretches together, in multiply-adds of the method, and its bounds in steps for each. */
    private static final double OPERATIONS = 2e6;

    /** A large model may also spend this share of a replicate's steps. A guess from too few could cost it many times the run. */
    private static final double SHARE_OF_RUN = 0.01;

    private static final int LEAST_STEPS = 16;
    private static final int MOST_STEPS = 4000;

    /** A cycle is followed until its declines add up to so many e-folds. Its phase after that is not promised. */
    private static final double MOST_FOLDS = 20;

    /** A population is measured against at least this share of its peak. Below that, a decline is as good as over. */
    private static final double OVER = 1e-9;

    /** If the effort runs out on the way, the error is taken to grow in step with time, by at most this factor. */
    private static final double MOST_EXTRAPOLATION = 8;

    /** A path that changes by less than this share in a step has no error left to gather. */
    private static final double STILL = 1e-5;

    /** The thin edge of a spreading front is measured against this share of its species' largest population. */
    private static final double FRONT = 0.01;

    /** With a threshold, every step from this one on is compared, since an extinction is timed whether or not it is recorded. */
    private static final int AFTER_A_SHOCK = 8;

    /** A window that lasts longer than so many steps is resolved. */
    private static final int WINDOW_STEPS = 100;

    /** The adaptive solver may take so many steps more than the method is allowed. */
    private static final int SPARE_STEPS = 300;

    private TransientBias() {}

    static Bias of(FixedStepMethod method, Problem problem, double step) {
        List<PilotRun.Stretch> stretches = problem.regime().pilot().stretches();
        double budget = Math.max(
                LEAST_STEPS,
                Math.min(
                        MOST_STEPS,
                        Math.max(OPERATIONS / problem.operations(), SHARE_OF_RUN * problem.end() / step)
                                / stretches.size()));
        double error = 0;
        try {
            for (PilotRun.Stretch stretch : stretches) {
                error = Math.max(error, follow(method, problem, step, stretch, budget));
            }
        } catch (IntegrationFailure e) {
            // The run itself reports a blow-up.
            return Bias.NONE;
        }
        return new Bias(error, "the path after the start or an event is followed too coarsely");
    }

    /** The error on the way out of the narrow windows of a rate. */
    static Bias ofWindows(FixedStepMethod method, Problem problem, double step) {
        double error = 0;
        for (PilotRun.Visit window : problem.regime().pilot().windows()) {
            PilotRun.Stretch out = new PilotRun.Stretch(
                    window, Math.min(window.time() + WINDOW_STEPS * step, problem.end() + step), 0);
            try {
                error = Math.max(error, follow(method, problem, step, out, WINDOW_STEPS));
            } catch (IntegrationFailure e) {
                // The pilot run came through, so the step is at fault.
                error = Math.max(error, 1);
            }
        }
        return new Bias(error, "a rate has a narrow window that a step can pass over");
    }

    private static Equations during(Problem problem, PilotRun.Stretch stretch) {
        Timeline timeline = new Timeline(
                List.of(), problem.equations(), new double[] {stretch.first().time(), stretch.until()});
        timeline.enter(1);
        return timeline.equations();
    }

    /** Shorter fixed steps would not serve: they may pass over the same window, or be halved to the same sub-steps. */
    private static OdeSolver accurate(Problem problem, double step, PilotRun.Stretch stretch) {
        OdeSolver solver = PilotRun.solver(
                problem, during(problem, stretch), stretch.first().state(), TOLERANCE);
        solver.setInflow(stretch.first().inflow());
        solver.skipTo(Math.round(stretch.first().time() / step) * step);
        return solver;
    }

    private static Stepper start(FixedStepMethod method, Problem problem, double step, PilotRun.Stretch stretch) {
        PilotRun.Visit first = stretch.first();
        Stepper stepper = method.steppers(problem, step)
                .apply(
                        Block.of(StochasticSystem.of(during(problem, stretch), List.of()), 0, 0, 1, Kernel.SCALAR),
                        first.state());
        stepper.setInflow(first.inflow());
        return stepper;
    }

    private static double follow(
            FixedStepMethod method, Problem problem, double step, PilotRun.Stretch stretch, double budget) {
        double needed = Math.floor((stretch.until() - stretch.first().time()) / step + 1e-9);
        double steps = Math.floor(Math.min(budget, needed));
        boolean cycling = problem.regime().pilot().cycleRate() > 0;
        double[] peak = stretch.first().state().clone();
        double latest = 0;
        Stepper coarse = start(method, problem, step, stretch);
        OdeSolver fine = accurate(problem, step, stretch);
        int[] group = Graphs.components(problem.equations().dispersal().rates());
        double[] before = stretch.first().state().clone();
        double[] x = new double[before.length];
        double[] largest = new double[before.length];
        long first = Math.round(stretch.first().time() / step);
        double folds = 0;
        double error = 0;
        for (long k = 0; k < steps; k++) {
            coarse.advance(first + k, 1);
            double reached = (first + k + 1) * step;
            while (fine.time() < reached && fine.steps() < budget + SPARE_STEPS) {
                fine.step(Math.max(reached, stretch.until()));
            }
            if (fine.time() < reached) {
                break;
            }
            fine.stateAt(reached, x);
            Arrays.fill(largest, 0);
            for (int i = 0; i < x.length; i++) {
                largest[group[i]] = Math.max(largest[group[i]], x[i]);
            }
            double time = stretch.first().time() + k * step;
            boolean matters = problem.times().recordsWithin(time, time + step)
                    || (problem.threshold().isPresent() && k >= AFTER_A_SHOCK);
            Lanes rough = coarse.sample();
            double change = 0;
            double decline = 0;
            latest = 0;
            for (int i = 0; i < x.length; i++) {
                peak[i] = Math.max(Math.abs(peak[i]), Math.abs(x[i]));
                // A harvest takes a population to zero at a finite speed, so the size is that at either end of the
                // step.
                double own = Math.max(
                        x[i],
                        stretch.first().inflow()[i] < 0 || problem.equations().harvest(time, i) > 0 ? before[i] : 0);
                // What starts from nothing, or passes through zero, is measured against the size that it reaches.
                boolean fromNothing = problem.equations().typed()
                        && (problem.equations().signed(i) || stretch.first().state()[i] == 0);
                own = fromNothing
                        ? Math.max(peak[i], FRONT * problem.regime().pilot().highest(i))
                        : own;
                double size =
                        Math.max(Math.max(own, OVER * peak[i]), Math.max(FRONT * largest[group[i]], Double.MIN_NORMAL));
                change = Math.max(change, Math.abs(x[i] - before[i]) / Math.max(size, before[i]));
                decline = Math.max(decline, (before[i] - x[i]) / Math.max(size, before[i]));
                latest = Math.max(latest, Math.abs(rough.get(i, 0) - x[i]) / size);
                before[i] = x[i];
            }
            error = Math.max(error, matters ? latest : 0);
            folds += decline;
            if ((change < STILL && k > LEAST_STEPS && !problem.equations().dependsOnTime())
                    || (cycling && folds > MOST_FOLDS)) {
                return Math.max(error, latest);
            }
        }
        // What is left of the error is handed on, to a later sample or to the next event.
        return Math.max(error, latest * (steps < needed ? Math.min(MOST_EXTRAPOLATION, needed / steps) : 1));
    }
}
