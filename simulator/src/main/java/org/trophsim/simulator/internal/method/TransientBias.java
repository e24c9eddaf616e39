package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/** Measures the error of a step on the way from the start and from each event, against steps a quarter as long and without noise. */
final class TransientBias {
    private static final int FINER = 4;

    /** The effort for all stretches together, in multiply-adds of the coarser run, and its bounds in steps for each. */
    private static final double OPERATIONS = 2e6;

    private static final int LEAST_STEPS = 16;
    private static final int MOST_STEPS = 4000;

    /** A path is followed for so many e-folds. Beyond that a decline is as good as over, and a cycle's phase is not promised. */
    private static final double MOST_FOLDS = 20;

    /** A path that changes by less than this share in a step has no error left to gather. */
    private static final double STILL = 1e-5;

    /** The thin edge of a spreading front is measured against this share of its species' largest population. */
    private static final double FRONT = 0.01;

    /** With a threshold, every step from this one on is compared, since an extinction is timed whether or not it is recorded. */
    private static final int AFTER_A_SHOCK = 8;

    private TransientBias() {}

    static Bias of(FixedStepMethod method, Problem problem, double step) {
        List<PilotRun.Stretch> stretches = problem.regime().pilot().stretches();
        double budget =
                Math.max(LEAST_STEPS, Math.min(MOST_STEPS, OPERATIONS / problem.operations() / stretches.size()));
        double error = 0;
        try {
            for (PilotRun.Stretch stretch : stretches) {
                error = Math.max(error, follow(method, problem, step, stretch, (long)
                        Math.min(budget, (stretch.until() - stretch.first().time()) / step + 1e-9)));
            }
        } catch (IntegrationFailure e) {
            // The run itself reports a blow-up.
            return Bias.NONE;
        }
        return new Bias(
                error / (1 - Math.pow(FINER, -method.order())),
                "the path after the start or an event is followed too coarsely");
    }

    private static Stepper start(FixedStepMethod method, Problem problem, double step, PilotRun.Visit first) {
        Stepper stepper = method.steppers(problem, step)
                .apply(Block.of(problem.system().withoutNoise(), 0, 0, 1, Kernel.SCALAR), first.state());
        stepper.setInflow(first.inflow());
        return stepper;
    }

    private static double follow(
            FixedStepMethod method, Problem problem, double step, PilotRun.Stretch stretch, long steps) {
        Stepper coarse = start(method, problem, step, stretch.first());
        Stepper fine = start(method, problem, step / FINER, stretch.first());
        int[] group = Graphs.components(problem.equations().dispersal().rates());
        double[] before = stretch.first().state().clone();
        double[] x = new double[before.length];
        double[] largest = new double[before.length];
        long first = Math.round(stretch.first().time() / step);
        double folds = 0;
        double error = 0;
        for (long k = 0; k < steps && folds < MOST_FOLDS; k++) {
            coarse.advance(first + k, 1);
            fine.advance(FINER * (first + k), FINER);
            fine.sample().getLane(0, x);
            Arrays.fill(largest, 0);
            for (int i = 0; i < x.length; i++) {
                largest[group[i]] = Math.max(largest[group[i]], x[i]);
            }
            double time = stretch.first().time() + k * step;
            boolean matters = problem.times().recordsWithin(time, time + step)
                    || (problem.threshold().isPresent() && k >= AFTER_A_SHOCK);
            Lanes rough = coarse.sample();
            double change = 0;
            for (int i = 0; i < x.length; i++) {
                // A harvest takes a population to zero at a finite speed, so the size is that at either end of the
                // step.
                double size = Math.max(
                        Math.max(x[i], stretch.first().inflow()[i] < 0 ? before[i] : 0),
                        Math.max(FRONT * largest[group[i]], Double.MIN_NORMAL));
                change = Math.max(change, Math.abs(x[i] - before[i]) / Math.max(size, before[i]));
                error = Math.max(error, matters ? Math.abs(rough.get(i, 0) - x[i]) / size : 0);
                before[i] = x[i];
            }
            folds += change < STILL && k > LEAST_STEPS ? MOST_FOLDS : change;
        }
        return error;
    }
}
