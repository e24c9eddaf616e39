package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.noise.LocalVariance;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.text.Numbers;

/** Sets what a finished run met against what its step was chosen for. */
public final class RunReview {
    /** An explicit step longer than this multiple of the fastest timescale gets variances wrong by 10% or more. */
    private static final double UNRESOLVED = 1.25;

    /** A state that only a few replicates end in is a passing excursion. This share of them is more than that. */
    private static final double LASTING_SHARE = 0.1;

    private RunReview() {}

    /** A warning if many of the given final states have rates that the step does not resolve, although none was foreseen. */
    public static Optional<String> ofRates(Problem problem, Choice.FixedStep choice, List<double[]> finalStates) {
        boolean justPulsed = problem.events().stream()
                .anyMatch(event -> event instanceof Event.Pulse pulse
                        && pulse.at() <= problem.end()
                        && pulse.at() > problem.end() - 2 * problem.times().interval());
        if (choice.method().implicit()
                || justPulsed
                || choice.step() * problem.regime().modes().fastest() > UNRESOLVED) {
            return Optional.empty();
        }
        double[] unresolved = finalStates.stream()
                .mapToDouble(x -> Rates.fastest(problem.equations(), problem.end(), x))
                .filter(rate -> rate * choice.step() > UNRESOLVED)
                .sorted()
                .toArray();
        if (unresolved.length <= LASTING_SHARE * finalStates.size()) {
            return Optional.empty();
        }
        double rate = unresolved[unresolved.length / 2];
        return Optional.of("The run reached states with rates near " + Numbers.significant(rate, 2)
                + ", which its step of " + Numbers.brief(choice.step())
                + " does not resolve, so variances there may be far off. Repeat it with time.step="
                + Numbers.brief(Numbers.roundDown(0.25 / rate)) + ".");
    }

    /**
     * The share of a species' biomass that flooring may account for. What is created lasts for about one relaxation time, and is
     * set against the rarest species that noise can take to zero.
     */
    public static double shareCreated(Problem problem, double createdPerReplicate, double[] speciesTotals) {
        double lifetimes = Math.max(1, problem.end() * problem.regime().slowestDecay());
        return createdPerReplicate
                / lifetimes
                / Arrays.stream(speciesTotals).filter(total -> total > 0).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Whether one step's noise can span the threshold in a population that is being fed, so that it can die out within any step. */
    public static boolean recolonisationUnresolved(Problem problem, double step) {
        LocalVariance noise = problem.noise().localVariance(source -> 1);
        return IntStream.range(0, problem.size())
                .anyMatch(i -> noise.root()[i] * step + Math.sqrt(noise.constant()[i] * step)
                        > problem.threshold().orElse(0));
    }
}
