package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.linalg.Lu;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Timeline;

/**
 * Estimates the error that adds up over many seasons, pulses or turns of a cycle. A growth rate may swing widely about a small
 * mean. A slight error in each step then does not cancel, and is large beside that mean.
 *
 * <p>The error of each step is taken from the path's own state, so the phase of a cycle plays no part, and chaos does no harm.
 * Averaged over time, those errors are a lasting change in each growth rate. The averaged Jacobian turns that into a change in
 * the logarithms of the populations, as it would for a press.
 */
final class AccumulatedBias {
    /** The effort for one window of time, in multiply-adds of the path, and its bounds in steps. */
    private static final double OPERATIONS = 1e6;

    private static final int LEAST_STEPS = 100;
    private static final int MOST_STEPS = 6000;

    /** So many events are taken to recur. */
    private static final int RECURRING = 4;

    /** The Jacobian is taken once in so many steps. A prime number keeps it out of step with round periods. */
    private static final int JACOBIAN_STRIDE = 7;

    /** Above this size, each population is set against the size of its own row of the Jacobian. */
    private static final int LARGEST_DENSE = 300;

    /** A population that grows or declines on average does so for at most this many e-folds that matter. */
    private static final double MOST_FOLDS = 20;

    /** A variance goes with the square of the mean, and so has twice its error. */
    private static final double VARIANCE_POWER = 2;

    private static final double PROBE = 1e-3;

    private final Problem problem;
    private final Timeline timeline;
    private final Equations equations;
    private final Stepper stepper;
    private final ReferenceStep exact;
    private final double step;
    private final long firstStep;
    private final int size;
    private final int[] group;
    private final double[] before;
    private final double[] after;
    private final double[] reference;
    private final double[] larger;
    private final double[] rate;

    // Weighted sums over the window, in the logarithms of the populations.
    private final double[] error;
    private final double[] growth;
    private final double[] ownFeedback;
    private final double[] otherFeedback;
    private final Matrix feedback;
    private double duration;
    private double sinceJacobian;

    private double[] inflow;
    private double time;
    private double window;
    private int moment;
    private int legs;

    private AccumulatedBias(FixedStepMethod method, Problem problem, double step, long firstStep, double[] start) {
        this.problem = problem;
        this.step = step;
        this.firstStep = firstStep;
        timeline = new Timeline(
                problem.events(), problem.equations(), problem.forcing().breaks());
        equations = timeline.equations();
        stepper = method.steppers(problem, step)
                .apply(Block.of(StochasticSystem.of(equations, List.of()), 0, 0, 1, Kernel.SCALAR), start);
        exact = new ReferenceStep(equations, method.implicit());
        size = start.length;
        group = Graphs.components(equations.dispersal().rates());
        before = start.clone();
        after = new double[size];
        reference = new double[size];
        larger = new double[size];
        rate = new double[size];
        error = new double[size];
        growth = new double[size];
        ownFeedback = new double[size];
        otherFeedback = new double[size];
        feedback = Matrix.zeros(size <= LARGEST_DENSE ? size : 0);
        inflow = new double[size];
        time = firstStep * step;
    }

    /** The estimate from the first and the last stretch of the run that the effort allows. */
    static Bias of(FixedStepMethod method, Problem problem, double step) {
        PilotRun pilot = problem.regime().pilot();
        boolean recurs =
                problem.equations().dependsOnTime() || problem.events().size() >= RECURRING || pilot.cycleRate() > 0;
        if (!recurs || problem.stationary()) {
            return Bias.NONE;
        }
        double cost = method.implicit()
                ? method.cost(problem, step)
                        + 3 * problem.implicitCost().factors().operations()
                : problem.operations();
        long all = (long) (problem.end() / step);
        long count = Math.min(all, (long) Math.max(LEAST_STEPS, Math.min(MOST_STEPS, OPERATIONS / cost)));
        try {
            double shift = new AccumulatedBias(method, problem, step, 0, problem.start()).follow(count);
            if (count < all) {
                shift = Math.max(
                        shift,
                        new AccumulatedBias(
                                        method,
                                        problem,
                                        step,
                                        all - count,
                                        pilot.last().state())
                                .follow(count));
            }
            return new Bias(
                    Math.expm1(VARIANCE_POWER * shift),
                    "growth rates swing widely, and their errors add up over many seasons or cycles");
        } catch (IntegrationFailure e) {
            // The run itself reports a blow-up.
            return Bias.NONE;
        }
    }

    /** Takes the steps as a run does, and gives the largest lasting error in the logarithm of a population. */
    private double follow(long count) {
        while (timeline.time(moment) < time) {
            moment++;
        }
        updateInflow();
        window = Math.min(count * step, timeline.time(moment + (int) count) - time);
        double slack = 1e-9 * step;
        for (long k = firstStep; (k - firstStep) * step < window; k++) {
            while (timeline.time(moment) <= k * step + slack) {
                stepper.state();
                reach(k * step);
                applyEvents();
            }
            double end = (k + 1) * step;
            if (timeline.time(moment) >= end - slack) {
                stepper.advance(k, 1);
                reach(stepper.lagging() ? end - step / 2 : end);
                continue;
            }
            stepper.state();
            reach(k * step);
            while (timeline.time(moment) < end - slack) {
                stepper.advancePart(time, timeline.time(moment));
                reach(timeline.time(moment));
                applyEvents();
            }
            stepper.advancePart(time, end);
            reach(end);
        }
        return duration > 0 ? largestShift() : 0;
    }

    /** Hann's window, which keeps a season that is only partly covered from counting. */
    private double weight(double when) {
        double sine = StrictMath.sin(Math.PI * Math.min(1, (when - firstStep * step) / window));
        return sine * sine;
    }

    private boolean isPresent(int i, double[] x) {
        return x[i] > Double.MIN_NORMAL && !equations.signed(i);
    }

    /** Notes what the stepper did on its way to the given time. */
    private void reach(double now) {
        if (now <= time) {
            return;
        }
        stepper.afterNoise().getLane(0, after);
        exact.take(time, now, before, inflow, reference);
        double weight = weight((time + now) / 2);
        for (int i = 0; i < size; i++) {
            if (isPresent(i, before) && isPresent(i, after) && isPresent(i, reference)) {
                error[i] += weight * 2 * (after[i] - reference[i]) / (after[i] + reference[i]);
                growth[i] += weight * StrictMath.log(after[i] / before[i]);
            }
        }
        duration += weight * (now - time);
        sinceJacobian += weight * (now - time);
        time = now;
        System.arraycopy(after, 0, before, 0, size);
        if (++legs % JACOBIAN_STRIDE == 0) {
            addJacobian(sinceJacobian);
            sinceJacobian = 0;
        }
    }

    private void addJacobian(double weight) {
        double[] units = equations.units(before);
        equations.drift(time, before, rate);
        equations.jacobian(time, before, (i, j, slope) -> {
            if (units[i] > Double.MIN_NORMAL) {
                addFeedback(i, j, weight * slope * (units[j] / units[i]));
            }
        });
        for (int i = 0; i < size; i++) {
            if (isPresent(i, before)) {
                addFeedback(i, i, -weight * (rate[i] + inflow[i]) / before[i]);
            }
        }
    }

    private void addFeedback(int i, int j, double value) {
        if (!Double.isFinite(value)) {
            return;
        }
        if (group[i] == group[j]) {
            ownFeedback[i] += value;
        } else {
            otherFeedback[i] += Math.abs(value);
        }
        if (size <= LARGEST_DENSE) {
            feedback.add(i, j, value);
        }
    }

    /** A pulse that adds or sets biomass also makes a population forget its error, which a slightly larger one shows. */
    private void applyEvents() {
        System.arraycopy(before, 0, after, 0, size);
        Arrays.setAll(larger, i -> before[i] * (1 + PROBE));
        timeline.pulse(moment, after);
        timeline.pulse(moment++, larger);
        double weight = weight(time);
        for (int i = 0; i < size; i++) {
            if (isPresent(i, before) && after[i] != before[i]) {
                boolean left = isPresent(i, after);
                growth[i] += left ? weight * StrictMath.log(after[i] / before[i]) : 0;
                addFeedback(i, i, weight * ((left ? (larger[i] / after[i] - 1) / PROBE : 0) - 1));
            }
        }
        System.arraycopy(after, 0, before, 0, size);
        stepper.state().setLane(0, before);
        updateInflow();
        stepper.disturbed();
    }

    private void updateInflow() {
        timeline.enter(moment);
        double[] next = timeline.inflowAfter(moment);
        if (!Arrays.equals(next, inflow)) {
            inflow = next;
            stepper.setInflow(inflow);
        }
    }

    private double largestShift() {
        double[] shift = new double[size];
        Lu lu = new Lu(size <= LARGEST_DENSE ? size : 0);
        for (int i = 0; i < size; i++) {
            double forgetting = Math.max(duration / problem.end(), Math.abs(growth[i]) / MOST_FOLDS);
            // A population that is still declining will limit itself less once it has settled, by the rate of that
            // decline.
            double relief = Math.max(0, Math.min(-ownFeedback[i], -growth[i]));
            if (size <= LARGEST_DENSE) {
                feedback.add(i, i, relief - forgetting);
                shift[i] = error[i];
            } else {
                shift[i] = error[i] / (Math.abs(ownFeedback[i] + relief) + otherFeedback[i] + forgetting);
            }
        }
        // Without any feedback the errors would simply add up over the run, and no estimate need exceed that.
        double unchecked = Arrays.stream(error).map(Math::abs).max().orElse(0) * problem.end() / duration;
        if (size <= LARGEST_DENSE) {
            if (!lu.factor(0, -1, feedback)) {
                return unchecked;
            }
            lu.solve(shift);
        }
        double largest = IntStream.range(0, size)
                .filter(i -> !equations.signed(i))
                .mapToDouble(i -> Math.abs(shift[i]))
                .max()
                .orElse(0);
        return largest < unchecked ? largest : unchecked;
    }
}
