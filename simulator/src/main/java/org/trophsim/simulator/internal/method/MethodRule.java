package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The one rule that chooses a method and a step, for every command. It honours whatever the user names. */
public final class MethodRule {

    /** Beyond this many steps, their count no longer fits the digits of the clock. */
    private static final double MOST_STEPS = 1e15;

    /** An implicit method must be this many times cheaper to be chosen, since its accuracy rests on the system being nearly linear. */
    private static final double IMPLICIT_HANDICAP = 10;

    /** The estimates of bias are good to about this factor, so a warning needs one this far beyond the aim. */
    private static final double WARNING_MARGIN = 2;

    /** So many multiply-adds take about half an hour. */
    private static final double TOO_LONG_TO_FALL_BACK = 5e12;

    private MethodRule() {}

    /**
     * Chooses whichever of the method and the step is empty, and refuses a pair that cannot work.
     *
     * @param aim the bias to stay below, with a fixed step
     */
    public static Choice choose(Problem problem, Optional<IntegrationMethod> named, OptionalDouble step, double aim) {
        if (problem.individuals().isPresent()) {
            return new IndividualRule(problem, aim)
                    .choose(named, step, () -> fixedStep(problem, named.map(FixedStepMethod.class::cast), step, aim));
        }
        if (named.isEmpty() && problem.noise().isEmpty()) {
            return AdaptiveRule.choose(problem, unusedStep(step));
        }
        if (named.orElse(null) instanceof AdaptiveMethod method) {
            if (method.implicit()) {
                Limits.requireMemory(
                        problem.implicitCost().bytes(), method.key() + " for " + problem.size() + " populations");
            }
            return new Choice.Adaptive(method, Optional.empty(), method.key(), unusedStep(step));
        }
        return fixedStep(problem, named.map(FixedStepMethod.class::cast), step, aim);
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

    private record Candidate(FixedStepMethod method, double step) {
        double costPerTime(Problem problem) {
            return method.cost(problem, step) / step * (method.implicit() ? IMPLICIT_HANDICAP : 1);
        }

        /** An implicit method is there to step over fast modes. Where it would have to resolve them, it has only its faults left. */
        boolean worthwhile(Problem problem, double costToBeat) {
            return costPerTime(problem) < costToBeat
                    && (!method.implicit() || step * problem.stiffness().fastest() >= 1);
        }

        /** One that is too large for the heap gives way to a slower one, unless that would take so long that a refusal is kinder. */
        boolean isInReach(Problem problem) {
            return !method.implicit()
                    || Limits.fits(method.sharedBytes(problem, step)
                            + problem.implicitCost().bytes())
                    || problem.explicitEffort() > TOO_LONG_TO_FALL_BACK;
        }

        @Override
        public String toString() {
            return method.key() + " with step " + Numbers.significant(step, 6);
        }
    }

    private static Choice.FixedStep fixedStep(
            Problem problem, Optional<FixedStepMethod> named, OptionalDouble given, double aim) {
        if (named.isPresent() && named.get().needsLastingEstimates(problem, given.isPresent())) {
            problem.forgoSurvey();
        }
        Candidate chosen = given.isPresent()
                ? new Candidate(
                        named.orElseGet(() -> methodFor(problem, given.getAsDouble(), aim)), given.getAsDouble())
                : named.map(method -> stepFor(method, problem, aim)).orElseGet(() -> cheapest(problem, aim));
        chosen.method.requireUsable(problem, chosen.step);
        if (!problem.stationary() && problem.end() / chosen.step > MOST_STEPS) {
            throw problem.times()
                    .setting()
                    .at("end")
                    .error(
                            "would take " + Numbers.brief(problem.end() / chosen.step) + " steps of "
                                    + Numbers.brief(chosen.step),
                            "Shorten the run, or use trapezoid with a longer step.");
        }
        Bias bias = chosen.method.bias(problem, chosen.step, Double.POSITIVE_INFINITY);
        String reason = named.isPresent() && given.isPresent()
                ? ""
                : ": "
                        + Rates.inWords(
                                problem.regime().modes().slowest(),
                                Math.max(
                                        problem.regime().modes().fastest(),
                                        problem.stiffness().fastest()))
                        + (bias.size() <= aim && !problem.equations().jumpsWithState()
                                ? ", and the bias is estimated to be below " + Numbers.brief(100 * aim) + "%"
                                : "");
        List<String> warnings = bias.size() <= WARNING_MARGIN * aim || problem.stationary()
                ? List.of()
                : List.of("By " + chosen + ", results may be off by " + bias.inWords() + ": " + bias.cause() + "."
                        + (problem.noise().isEmpty()
                                ? " Without `integrator`, the step adapts."
                                : " For " + Numbers.brief(100 * aim) + "%, "
                                        + (problem.individuals().isPresent() ? "use " : "auto would take ")
                                        + cheapest(problem, aim) + "."));
        List<String> all = new ArrayList<>(warnings);
        if (given.isEmpty() && problem.times().cramps(chosen.step, chosen.method.longestStep(problem))) {
            all.add(
                    "The step is this short only because it must divide both time.burn-in and time.record-every. Make burn-in a multiple of record-every.");
        }
        if (named.isEmpty()
                && !problem.stationary()
                && problem.isLarge()
                && problem.explicitEffort() > TOO_LONG_TO_FALL_BACK
                && !Limits.fits(problem.implicitCost().bytes())) {
            double bytes = problem.implicitCost().bytes();
            all.add(Limits.lacking(
                            bytes, "If the model is stiff, a trapezoid may be far quicker. But one factorisation")
                    + " " + Limits.moreMemory(bytes) + " lets auto consider it.");
        }
        if (problem.equations().jumpsWithState()) {
            all.add(
                    "A rate may jump where a variable crosses the level of a comparison. A fixed step does not land on that moment, so its error falls only in proportion to the step, and is not estimated. Repeat the run with half the step to check it.");
        }
        return new Choice.FixedStep(
                chosen.method, chosen.step, (named.isEmpty() ? "auto chose " : "") + chosen + reason, all);
    }

    /** Those that auto takes when it may choose the step too. In a large system an implicit one needs a look at the slow modes. */
    private static Stream<FixedStepMethod> promising(Problem problem) {
        return offered(problem).filter(method -> !method.implicit() || problem.showsAllModes() || problem.stationary());
    }

    private static Stream<FixedStepMethod> offered(Problem problem) {
        return Methods.taking(problem.noise())
                .filter(FixedStepMethod.class::isInstance)
                .map(FixedStepMethod.class::cast)
                .filter(FixedStepMethod::offeredByAuto);
    }

    private static Candidate stepFor(FixedStepMethod method, Problem problem, double aim) {
        OptionalDouble own = method.defaultStep(problem);
        return new Candidate(
                method,
                own.isPresent()
                        ? problem.times().fitted(own.getAsDouble())
                        : StepSearch.within(method, problem, aim, step -> true).orElseThrow());
    }

    /** The cheapest method and step that meet the aim. Those that are cheapest at their longest step are tried first. */
    private static Candidate cheapest(Problem problem, double aim) {
        Optional<Candidate> best = Optional.empty();
        for (FixedStepMethod method : promising(problem)
                .sorted(Comparator.comparingDouble(m -> new Candidate(m, m.longestStep(problem)).costPerTime(problem)))
                .toList()) {
            double toBeat =
                    best.map(candidate -> candidate.costPerTime(problem)).orElse(Double.POSITIVE_INFINITY);
            OptionalDouble step = StepSearch.within(
                    method,
                    problem,
                    aim,
                    h -> new Candidate(method, h).worthwhile(problem, toBeat)
                            && new Candidate(method, h).isInReach(problem));
            if (step.isPresent()) {
                best = Optional.of(new Candidate(method, step.getAsDouble()));
            }
        }
        return best.orElseThrow();
    }

    /** At a given step: the cheapest method that meets the aim, or else the one that comes closest. */
    private static FixedStepMethod methodFor(Problem problem, double step, double aim) {
        // An estimate can be dear, so the dearer methods are looked at only if the cheaper ones fall short.
        boolean anyStable = offered(problem).anyMatch(method -> method.stableAt(problem, step));
        Map<FixedStepMethod, Double> bias = new LinkedHashMap<>();
        for (FixedStepMethod method : offered(problem)
                .filter(method -> !anyStable || method.stableAt(problem, step))
                .sorted(Comparator.comparingDouble(method -> new Candidate(method, step).costPerTime(problem)))
                .toList()) {
            double best = bias.values().stream().min(Double::compare).orElse(Double.POSITIVE_INFINITY);
            if (best > aim || Double.isNaN(best)) {
                bias.put(method, method.bias(problem, step, best).size());
            }
        }
        return Collections.min(bias.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    /** Quicker ways than a choice, each with what it costs in accuracy, for a run that would take the given time. */
    public static List<String> alternatives(Problem problem, Choice.FixedStep choice, double seconds) {
        double cost = choice.method().cost(problem, choice.step()) / choice.step();
        return promising(problem)
                .map(method -> new Candidate(
                        method,
                        method.equals(choice.method())
                                ? Math.min(4 * choice.step(), method.longestStep(problem))
                                : method.longestStep(problem)))
                .filter(other -> other.method.cost(problem, other.step) / other.step < cost)
                .map(other -> other + " would take "
                        + Numbers.duration(
                                Math.ceil(seconds * other.method.cost(problem, other.step) / other.step / cost))
                        + " and may be off by "
                        + other.method
                                .bias(problem, other.step, Double.POSITIVE_INFINITY)
                                .inWords())
                .toList();
    }
}
