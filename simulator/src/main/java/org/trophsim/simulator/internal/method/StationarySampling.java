package org.trophsim.simulator.internal.method;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.RegularStepper;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * A way to draw samples from a stationary state. It counts in rounds, each of which is one step or one pass through a schedule of
 * sub-steps.
 *
 * @param step the step, or in a schedule the longest one
 * @param decayPerRound e-folds by which the most persistent mode is forgotten in a round
 * @param operationsPerStep about how many multiply-adds one step of one replicate takes
 */
public record StationarySampling(
        IntegrationMethod method,
        String description,
        double step,
        double timePerRound,
        int stepsPerRound,
        double decayPerRound,
        double operationsPerStep,
        Function<Block, RegularStepper> start) {
    /** Samples are this many e-folds of the slowest mode apart. More would cost time and add little. */
    public static final double SPACING = 0.25;

    /** Equal steps, exactly as `run` takes them. */
    static StationarySampling of(
            FixedStepMethod method,
            Problem problem,
            double step,
            int stepsPerRound,
            double decayPerRound,
            double operationsPerStep) {
        BiFunction<Block, double[], Stepper> steppers = method.steppers(problem, step);
        Function<Block, RegularStepper> start = block -> steppers.apply(block, problem.start());
        return new StationarySampling(
                method,
                method.key() + ", step " + Numbers.significant(step, 3),
                step,
                step,
                stepsPerRound,
                decayPerRound,
                operationsPerStep,
                start);
    }

    public long roundsPerSample() {
        return (long) Math.max(1, SPACING / decayPerRound);
    }

    public double stepsPerSample() {
        return (double) roundsPerSample() * stepsPerRound;
    }

    /** The e-folds by which the most persistent mode is forgotten between two samples. */
    public double decay() {
        return roundsPerSample() * decayPerRound;
    }

    /** The steps that so many independent samples take. */
    public double steps(double samples) {
        return samples * stepsPerSample() / Math.min(1, decay());
    }
}
