package org.trophsim.simulator.internal.method;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The one rule that chooses a method and a step, for every command. It honours whatever the user names. */
public final class MethodRule {
    /** A noiseless run starts implicit if its rates span more than this, and an explicit one would take many steps. */
    private static final double STIFF_RATIO = 1e3;

    /** The drifts in one explicit adaptive step. */
    private static final int STAGES = 6;

    /** An implicit run is taken to cost as much as this many drifts, and this many more for each entry of its Jacobian. */
    private static final double IMPLICIT_DRIFTS = 1e4;

    private static final double IMPLICIT_DRIFTS_PER_ENTRY = 5;

    /** Beyond this many steps, their count no longer fits the digits of the clock. */
    private static final double MOST_STEPS = 1e15;

    private MethodRule() {}

    /** Chooses whichever of the method and the step is empty, and refuses a pair that cannot work. */
    public static Choice choose(Problem problem, Optional<IntegrationMethod> named, OptionalDouble step) {
        if (named.isEmpty() && problem.noise().isEmpty()) {
            return adaptive(problem, step);
        }
        if (named.orElse(null) instanceof AdaptiveMethod method) {
            if (method.dense()) {
                Limits.requireDense(problem.size(), 2.0 * Runtime.getRuntime().availableProcessors(), method.key());
            }
            return new Choice.Adaptive(method, false, method.key(), unusedStep(step));
        }
        return fixedStep(problem, named.map(FixedStepMethod.class::cast), step);
    }

    private static List<String> unusedStep(OptionalDouble step) {
        return step.isEmpty()
                ? List.of()
                : List.of(
                        "time.step is not used: without noise the step adapts to `tolerances`. For a fixed step, name one of "
                                + Words.list(Methods.ALL.stream()
                                        .filter(FixedStepMethod.class::isInstance)
                                        .map(IntegrationMethod::key)
                                        .toList())
                                + ".");
    }

    private static <T> Stream<T> candidates(Problem problem, Class<T> kind) {
        return Methods.taking(problem.noise())
                .filter(method -> kind.isInstance(method) && (!method.dense() || problem.denseIsAffordable()))
                .map(kind::cast);
    }

    private static Choice adaptive(Problem problem, OptionalDouble step) {
        Spectrum spectrum = problem.startSpectrum();
        double explicitDrifts = STAGES * problem.end() / spectrum.eulerLimit(StiffnessEstimate.PASSING_DAMPING);
        boolean stiff = spectrum.fastest() > STIFF_RATIO * spectrum.slowest()
                && explicitDrifts > IMPLICIT_DRIFTS + IMPLICIT_DRIFTS_PER_ENTRY * problem.size() * problem.size();
        AdaptiveMethod method = candidates(problem, AdaptiveMethod.class)
                .min(Comparator.comparing(candidate -> candidate.implicit() != stiff))
                .orElseThrow();
        boolean mayHandOver = !method.implicit() && problem.denseIsAffordable();
        return new Choice.Adaptive(
                method,
                mayHandOver,
                "auto chose " + method.key() + ": no noise, and " + rates(spectrum.slowest(), spectrum.fastest())
                        + (mayHandOver ? "; it changes to rosenbrock if the run turns stiff" : ""),
                unusedStep(step));
    }

    private static Choice fixedStep(Problem problem, Optional<FixedStepMethod> named, OptionalDouble given) {
        FixedStepMethod method = named.orElseGet(() -> noisyMethod(problem, given));
        double step = given.orElseGet(() -> problem.times().fitted(method.stepNeeded(problem)));
        method.requireUsable(problem, step);
        if (Double.isFinite(problem.end()) && problem.end() / step > MOST_STEPS) {
            throw problem.times()
                    .setting()
                    .at("end")
                    .error(
                            "would take " + Numbers.brief(problem.end() / step) + " steps of " + Numbers.brief(step),
                            "Shorten the run, or use trapezoid with a longer step.");
        }
        String reason = named.isPresent() && given.isPresent()
                ? ""
                : ": "
                        + rates(
                                problem.stiffness().resting().slowest(),
                                problem.stiffness().fastest());
        return new Choice.FixedStep(
                method,
                step,
                (named.isEmpty() ? "auto chose " : "") + method.key() + " with step " + Numbers.significant(step, 6)
                        + reason,
                method.warnings(problem, step));
    }

    /** An explicit method, unless the given step is far too long for it, or an implicit one is far cheaper. */
    private static FixedStepMethod noisyMethod(Problem problem, OptionalDouble given) {
        ToDoubleFunction<FixedStepMethod> costPerTime = method -> method.cost(problem, method.stepNeeded(problem))
                / method.stepNeeded(problem)
                * (method.dense() ? 50 : 1);
        Comparator<FixedStepMethod> order = given.isPresent()
                ? Comparator.comparing(
                        method -> !method.dense() && given.getAsDouble() > 10 * method.stepNeeded(problem))
                : Comparator.<FixedStepMethod, Boolean>comparing(
                                method -> !method.dense() && undampedFrequency(problem) > 0)
                        .thenComparingDouble(costPerTime);
        return candidates(problem, FixedStepMethod.class).min(order).orElseThrow();
    }

    /** The frequency of the fastest oscillation that is all but undamped, or zero. */
    static double undampedFrequency(Problem problem) {
        Spectrum spectrum = problem.stiffness().resting();
        return IntStream.range(0, spectrum.size())
                .filter(i -> Math.abs(spectrum.real()[i]) < 1e-6 * spectrum.modulus(i))
                .mapToDouble(spectrum::modulus)
                .max()
                .orElse(0);
    }

    private static String rates(double slowest, double fastest) {
        return fastest == 0
                ? "the Jacobian is zero"
                : slowest >= fastest
                        ? "the fastest rate is " + Numbers.brief(fastest)
                        : "rates run from " + Numbers.brief(slowest) + " to " + Numbers.brief(fastest);
    }
}
