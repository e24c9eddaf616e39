package org.trophsim.simulator.internal.method;

import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;

/** A method that takes a block of replicates through steps of one size, with or without noise. */
public non-sealed interface FixedStepMethod extends IntegrationMethod {
    /** The power of the step with which the error falls when there is no noise. */
    int order();
    /** The power of the step with which the error in means and variances falls under noise. */
    int weakOrder();

    /** Whether {@code auto} may choose it. That needs an estimate of the bias that has been held against exact results. */
    boolean offeredByAuto();

    /** Whether its steps are short enough, and true enough near zero, for crossings of a threshold within them to be drawn. */
    default boolean seesWithinSteps() {
        return false;
    }

    /** The longest step that is worth trying. The rule shortens it until {@link #bias} is within the aim. */
    double longestStep(Problem problem);

    /** The step that it takes when it is named without one, if that is not to come from the aim. */
    default OptionalDouble defaultStep(Problem problem) {
        return OptionalDouble.empty();
    }

    /** An estimate of the error that a step leaves. One that has passed {@code enough} need not be completed. */
    Bias bias(Problem problem, double step, double enough);

    /** About how many multiply-adds one step of one replicate takes. */
    double cost(Problem problem, double step);

    /** Whether that cost goes at the speed of vectors, when a block has replicates to fill them. */
    default boolean gainsFromLanes(Problem problem, double step) {
        return true;
    }

    /** The memory of any factors that it makes once for all threads. */
    default double sharedBytes(Problem problem, double step) {
        return 0;
    }

    /** Whether, when it is named, its results follow from estimates that must stay as they are. See {@link Problem#forgoSurvey}. */
    default boolean needsLastingEstimates(Problem problem, boolean stepGiven) {
        return false;
    }

    /** Whether the run stays bounded at this step, where the model's own path does. */
    default boolean stableAt(Problem problem, double step) {
        return true;
    }

    /** Throws if it cannot take this step at all. */
    void requireUsable(Problem problem, double step);

    /** What starts a block at a state. Threads share it, so work that all blocks need is done once, here. */
    BiFunction<Block, double[], Stepper> steppers(Problem problem, double step);

    /** The way to sample a stationary state at this step. A method may depart from a step that the user did not give. */
    StationarySampling sampling(Problem problem, double step, boolean stepGiven);
}
