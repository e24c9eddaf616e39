package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
     * What one replicate is expected to cost, besides the vectors of its block.
     *
     * @param operations the multiply-adds of the whole run
     * @param sharedBytes the memory of factors that all threads share
     * @param bytesPerThread that of factors of a thread's own
     */
    record Effort(double operations, double sharedBytes, double bytesPerThread) {}

    Effort effort(Problem problem);

    /**
     * A method that finds its own steps.
     *
     * @param successor the method that it changes to if the run turns stiff
     */
    record Adaptive(
            AdaptiveMethod method, Optional<AdaptiveMethod> successor, String explanation, List<String> warnings)
            implements Choice {
        @Override
        public Effort effort(Problem problem) {
            return AdaptiveRule.effort(this, problem);
        }

        /** A solver for one thread, which will be asked for times up to the end. */
        public OdeSolver solver(RightHandSide rightHandSide, Tolerances tolerances, double[] start, double end) {
            OdeSolver.Strategy strategy = successor
                    .map(next -> next.multistep() ? OdeSolver.Strategy.SWITCHING_TO_BDF : OdeSolver.Strategy.SWITCHING)
                    .orElse(method.implicit() ? OdeSolver.Strategy.IMPLICIT : OdeSolver.Strategy.EXPLICIT);
            return new OdeSolver(
                    rightHandSide, method.start(rightHandSide, tolerances), strategy, tolerances, start, end);
        }
    }

    /** The exact process, with what the noiseless path says of its events. */
    record Exact(GillespieMethod method, EventForecast forecast, String explanation, List<String> warnings)
            implements Choice {
        @Override
        public Effort effort(Problem problem) {
            return new Effort(
                    forecast.events()
                            * GillespieMethod.cost(
                                    problem.individuals().orElseThrow().processes()),
                    0,
                    0);
        }
    }

    /** A method with its step. */
    record FixedStep(FixedStepMethod method, double step, String explanation, List<String> warnings) implements Choice {
        /** The same choice with other words. */
        FixedStep saying(String reason, List<String> more) {
            return new FixedStep(
                    method,
                    step,
                    reason,
                    Stream.concat(warnings.stream(), more.stream()).toList());
        }

        @Override
        public Effort effort(Problem problem) {
            return new Effort(
                    method.cost(problem, step) * problem.end() / step,
                    method.sharedBytes(problem, step),
                    method.implicit() ? problem.implicitCost().bytes() : 0);
        }
    }
}
