package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.function.BiFunction;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;

/** A method that takes a block of replicates through steps of one size, with or without noise. */
public non-sealed interface FixedStepMethod extends IntegrationMethod {
    /** The power of the step with which the error in means and variances falls under noise. */
    int weakOrder();

    /** The longest step that it advises, before that is fitted to the recorded times. */
    double stepNeeded(Problem problem);

    /** About how many multiply-adds one step of one replicate takes. */
    double cost(Problem problem, double step);

    /** Throws if it cannot take this step at all. */
    void requireUsable(Problem problem, double step);

    /** What the user should know about the harm that this step does. */
    List<String> warnings(Problem problem, double step);

    /** What starts a block at a state. Threads share it, so work that all blocks need is done once, here. */
    BiFunction<Block, double[], Stepper> steppers(Problem problem, double step);

    /** The way to sample a stationary state at this step. A method may depart from a step that the user did not give. */
    StationarySampling sampling(Problem problem, double step, boolean stepGiven);
}
