package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** The part of {@link MethodRule} that chooses between the exact process and its diffusion approximation. */
public final class IndividualRule {
    /**
     * The approximation's relative error is at most about one over the count. Auto takes it from this multiple of the count at
     * which that is the aim, and a run warns below that count itself.
     */
    private static final double SAFETY = 10;

    private static final String APPROXIMATION = "the diffusion approximation";

    private final Problem problem;
    private final Processes processes;
    private final double aim;

    public IndividualRule(Problem problem, double aim) {
        this.problem = problem;
        this.aim = aim;
        processes = problem.individuals().orElseThrow().processes();
    }

    /** The supplier chooses among the methods with a fixed step. */
    Choice choose(Optional<IntegrationMethod> named, OptionalDouble step, Supplier<Choice.FixedStep> approximation) {
        if (named.orElse(null) instanceof GillespieMethod) {
            return exact("gillespie, which follows every individual exactly", step);
        }
        boolean possible = GillespieMethod.takes(problem.system().diffusion());
        if (named.isEmpty() && possible) {
            Optional<String> doubt = doubtForAuto();
            if (doubt.isPresent()) {
                return exact(
                        "auto chose gillespie, which follows every individual exactly, since " + doubt.get(), step);
            }
        }
        Choice.FixedStep choice = approximation.get();
        if (problem.stationary()) {
            return choice;
        }
        requireNoNegativeRate();
        String reason = named.isPresent()
                ? ""
                : possible
                        ? ", since no count is expected to fall below " + Numbers.brief(SAFETY / aim)
                        : ", since the other noise does not keep counts whole";
        return choice.saying(
                choice.explanation() + ". That is " + APPROXIMATION + " of the individuals" + reason,
                doubt(1 / aim)
                        .map(why -> "This is " + APPROXIMATION + ", which may be far off here, since " + why + ". "
                                + advice())
                        .stream()
                        .toList());
    }

    private String advice() {
        return GillespieMethod.takes(problem.system().diffusion())
                ? "`integrator: gillespie` is exact."
                : "The exact process needs every other source of noise to have a `name` and a `timescale`.";
    }

    private Choice exact(String explanation, OptionalDouble step) {
        EventForecast forecast = problem.eventForecast();
        List<String> warnings = new ArrayList<>();
        if (step.isPresent()) {
            warnings.add(
                    "time.step is not used: the exact process has no step. For " + APPROXIMATION + ", name splitting.");
        }
        if (forecast.hopeless()) {
            warnings.add(
                    "Without noise, the counts would become too large for their events ever to be made. A replicate that goes that way will be stopped.");
        }
        return new Choice.Exact(new GillespieMethod(), forecast, explanation, warnings);
    }

    /** Why auto would not trust the approximation, as a clause; empty if the counts are large throughout. */
    public Optional<String> doubtForAuto() {
        return doubt(SAFETY / aim);
    }

    private Optional<String> doubt(double large) {
        return smallCount(problem.start(), large, false)
                .or(() -> smallCount(lowest(), large, true))
                .or(this::troubleOnThePath)
                .or(() -> Optional.of("chance can take a population to extinction")
                        .filter(reason -> new Thresholds(problem).withinReach()))
                .or(() -> smallCount(new RateProbes(problem).afterABadSpell(lowest()), large, true)
                        .map(count -> "the coloured noise can make a population rare"))
                .or(() -> new RateProbes(problem)
                        .stoppingNearby(large / SAFETY)
                        .map(jump ->
                                "the rate of " + Words.printable(jump.name()) + " is close to where it reaches zero"));
    }

    private double[] lowest() {
        return IntStream.range(0, problem.size())
                .mapToDouble(problem.stiffness().pilot()::lowest)
                .toArray();
    }

    private Optional<String> troubleOnThePath() {
        if (problem.stationary()) {
            return Optional.empty();
        }
        // A pilot run that fails shows nothing but its start.
        boolean broken = problem.stiffness().pilot().last().time() == 0
                && !(problem.startsAtEquilibrium() && problem.events().isEmpty());
        return problem.eventForecast()
                .negative()
                .map(found -> "the rate of "
                        + Words.printable(
                                processes.all().get(found.rate().process()).name()) + " falls below zero")
                .or(() -> Optional.of("the noiseless path breaks off, and shows nothing of the later counts")
                        .filter(reason -> broken));
    }

    /** A process that adds or takes many at once makes a count as coarse as a smaller one. */
    private Optional<String> smallCount(double[] counts, double large, boolean zeroCounts) {
        double[] changes = processes.largestChanges();
        IntToDoubleFunction inEvents = i -> counts[i] / changes[i % changes.length];
        return IntStream.range(0, counts.length)
                .filter(i -> (zeroCounts || counts[i] > 0) && inEvents.applyAsDouble(i) < large)
                .boxed()
                .min(Comparator.comparingDouble(inEvents::applyAsDouble))
                .map(i -> "a count is as low as " + Numbers.significant(Math.rint(counts[i]), 3)
                        + (counts[i] >= large
                                ? ", and changes by " + Numbers.brief(changes[i % changes.length]) + " at a time"
                                : ""));
    }

    private void requireNoNegativeRate() {
        problem.eventForecast().negative().ifPresent(found -> {
            Processes.NegativeRate rate = found.rate();
            throw IntegrationFailure.ofProcess(
                    IntegrationFailure.Kind.NEGATIVE_RATE,
                    rate.process(),
                    processes.populationOf(rate.process(), rate.patch()),
                    found.time());
        });
    }

    /** A warning if a finished run of the approximation met small counts that were not foreseen. A pulse may empty a population. */
    public Optional<String> review(double[] lowest, double[] highest) {
        double[] counts = IntStream.range(0, lowest.length)
                .mapToDouble(i -> highest[i] > 0 ? lowest[i] : Double.POSITIVE_INFINITY)
                .toArray();
        for (Event event : problem.events()) {
            if (event instanceof Event.Pulse pulse) {
                IntStream.range(0, pulse.populations().length)
                        .filter(k -> pulse.factor()[k] == 0 && pulse.addition()[k] == 0)
                        .forEach(k -> counts[pulse.populations()[k]] = Double.POSITIVE_INFINITY);
            }
        }
        return smallCount(counts, 1 / aim, true)
                .filter(why -> doubt(1 / aim).isEmpty())
                .map(why -> "In some replicate " + why + ", where " + APPROXIMATION + " may be far off. " + advice());
    }
}
