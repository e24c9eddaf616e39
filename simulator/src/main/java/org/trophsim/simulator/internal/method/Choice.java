package org.trophsim.simulator.internal.method;

import java.util.List;
import org.trophsim.integrators.internal.ode.OdeSolver;
import org.trophsim.integrators.internal.ode.RightHandSide;
import org.trophsim.integrators.internal.ode.Tolerances;

/** The outcome of {@link MethodRule}: a method, ready to start, with the reason for it. */
public sealed interface Choice {
    IntegrationMethod method();

    /** The choice and its reason, for the user. */
    String explanation();

    List<String> warnings();

    /**
     * A method that finds its own steps.
     *
     * @param mayHandOver whether it changes to rosenbrock if the run turns stiff
     */
    record Adaptive(AdaptiveMethod method, boolean mayHandOver, String explanation, List<String> warnings)
            implements Choice {
        /** A solver for one thread, which will be asked for times up to the end. */
        public OdeSolver solver(RightHandSide rightHandSide, Tolerances tolerances, double[] start, double end) {
            OdeSolver.Strategy strategy = method.implicit()
                    ? OdeSolver.Strategy.IMPLICIT
                    : mayHandOver ? OdeSolver.Strategy.SWITCHING : OdeSolver.Strategy.EXPLICIT;
            return new OdeSolver(rightHandSide, method.start(rightHandSide), strategy, tolerances, start, end);
        }
    }

    /** A method with its step. */
    record FixedStep(FixedStepMethod method, double step, String explanation, List<String> warnings)
            implements Choice {}
}
