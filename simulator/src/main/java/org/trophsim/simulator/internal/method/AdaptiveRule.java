package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.ode.ImplicitCost;
import org.trophsim.simulator.internal.text.Limits;

/** The part of {@link MethodRule} that chooses among the methods for a run without noise. */
final class AdaptiveRule {
    /** A run starts implicit if its rates span more than this, and an explicit one would take many steps. */
    private static final double STIFF_RATIO = 1e3;

    /** A small implicit run is taken to cost as much as this many drifts, and this many more for each row and each entry of its Jacobian. */
    private static final double IMPLICIT_DRIFTS = 1e4;

    private static final double IMPLICIT_DRIFTS_PER_ROW = 2000;
    private static final double IMPLICIT_DRIFTS_PER_ENTRY = 5;

    /** The longest stable explicit step, times the fastest rate. */
    private static final double EXPLICIT_REACH = 3.3;

    /** So many multiply-adds take a few seconds, and need no closer estimate. */
    private static final double QUICK = 1e10;

    private AdaptiveRule() {}

    /** A large system always starts explicit. That is the quickest way through its opening transient, and shows whether it is stiff. */
    static Choice.Adaptive choose(Problem problem, List<String> warnings) {
        Spectrum spectrum = problem.radiusFromDifferences()
                .filter(radius -> !explicitIsDear(problem, radius))
                .orElseGet(problem::startSpectrum);
        // A multistep method would lose its stride at every extinction, and wherever a rate has a kink.
        boolean multistep = problem.isLarge() && problem.isSmooth();
        AdaptiveMethod implicit = first(method -> method.implicit() && method.multistep() == multistep);
        AdaptiveMethod method =
                startsImplicit(problem, spectrum) ? implicit : first(candidate -> !candidate.implicit());
        Optional<AdaptiveMethod> successor = Optional.of(implicit).filter(next -> !method.implicit());
        return new Choice.Adaptive(
                method,
                successor,
                "auto chose " + method.key() + ": no noise, and "
                        + Rates.inWords(spectrum.slowest(), spectrum.fastest())
                        + successor
                                .map(next -> "; it changes to " + next.key() + " if the run turns stiff")
                                .orElse(""),
                Stream.concat(warnings.stream(), tooLittleMemory(problem, implicit).stream())
                        .toList());
    }

    private static Optional<String> tooLittleMemory(Problem problem, AdaptiveMethod implicit) {
        return explicitOperations(problem) > QUICK
                        && !Limits.fits(problem.implicitCost().bytes())
                        && implicitOperations(problem, implicit) < explicitOperations(problem)
                ? Optional.of(Limits.lacking(
                                problem.implicitCost().bytes(),
                                "If the run is stiff, " + implicit.key() + " would be quicker. But it")
                        + " " + Limits.moreMemory(problem.implicitCost().bytes()) + " allows it.")
                : Optional.empty();
    }

    /** Those of a large system, at the least. */
    private static double explicitOperations(Problem problem) {
        return problem.isLarge()
                ? problem.end()
                        * problem.startRadius()
                        / EXPLICIT_REACH
                        * ImplicitCost.explicitStep(problem.equations())
                : 0;
    }

    private static double implicitOperations(Problem problem, AdaptiveMethod method) {
        return method.multistep()
                ? problem.implicitCost().bdfRun()
                : problem.implicitCost().rosenbrockRun();
    }

    /** The least that a path can be expected to cost: stability bounds an explicit step, and an implicit run takes a usual number. */
    static Choice.Effort effort(Choice.Adaptive choice, Problem problem) {
        Choice.Effort explicit = new Choice.Effort(explicitOperations(problem), 0, 0);
        AdaptiveMethod last = choice.successor().orElse(choice.method());
        if (!last.implicit() || (!choice.method().implicit() && explicit.operations() < QUICK)) {
            return explicit;
        }
        ImplicitCost cost = problem.implicitCost();
        double operations = implicitOperations(problem, last);
        return choice.method().implicit() || (operations < explicit.operations() && Limits.fits(cost.bytes()))
                ? new Choice.Effort(operations, 0, cost.bytes())
                : explicit;
    }

    private static AdaptiveMethod first(Predicate<AdaptiveMethod> wanted) {
        return Methods.ALL.stream()
                .filter(AdaptiveMethod.class::isInstance)
                .map(AdaptiveMethod.class::cast)
                .filter(wanted)
                .findFirst()
                .orElseThrow();
    }

    private static boolean startsImplicit(Problem problem, Spectrum spectrum) {
        return spectrum.fastest() > STIFF_RATIO * spectrum.slowest() && explicitIsDear(problem, spectrum);
    }

    private static boolean explicitIsDear(Problem problem, Spectrum spectrum) {
        double explicitDrifts =
                ImplicitCost.EXPLICIT_STAGES * problem.end() / spectrum.eulerLimit(StiffnessEstimate.PASSING_DAMPING);
        return !problem.isLarge()
                && explicitDrifts
                        > IMPLICIT_DRIFTS
                                + (IMPLICIT_DRIFTS_PER_ROW + IMPLICIT_DRIFTS_PER_ENTRY * problem.size())
                                        * problem.size();
    }
}
