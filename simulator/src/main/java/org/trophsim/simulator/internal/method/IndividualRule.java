package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.noise.NoiseSource;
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

    /** Rates are tried at so many standard deviations from the noiseless path. */
    private static final double DEVIATIONS = 5;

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
                .or(() -> smallCount(
                        IntStream.range(0, problem.size())
                                .mapToDouble(problem.stiffness().pilot()::lowest)
                                .toArray(),
                        large,
                        true))
                .or(() -> Optional.of("chance can take a population to extinction")
                        .filter(reason -> new Thresholds(problem).withinReach()))
                .or(() -> negativeNearby().map(found -> "the rate of " + name(found) + " can fall below zero"));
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

    private String name(Processes.NegativeRate found) {
        return Words.printable(processes.all().get(found.process()).name());
    }

    /** A negative rate on the noiseless path, or where noise is likely to lead. The approximation would run that process backwards. */
    private Optional<Processes.NegativeRate> negativeNearby() {
        Optional<Processes.NegativeRate> found = problem.stationary()
                ? Optional.empty()
                : problem.eventForecast().negative().map(EventForecast.Negative::rate);
        List<IntPredicate> patterns =
                List.of(i -> true, i -> false, i -> Integer.bitCount(i) % 2 == 0, i -> Integer.bitCount(i) % 2 == 1);
        for (NoiseEffects.Place place : problem.noiseEffects().places()) {
            for (IntPredicate raised : patterns) {
                double[] x = place.visit().state();
                double[] away = IntStream.range(0, x.length)
                        .mapToDouble(i ->
                                Math.max(0, x[i] + (raised.test(i) ? DEVIATIONS : -DEVIATIONS) * place.spread()[i] / 2))
                        .toArray();
                found = found.or(() -> processes.negativeRate(place.visit().time(), away, processes.newNoise()))
                        .or(() -> processes.negativeRate(place.visit().time(), x, farColours(raised)));
            }
        }
        return found;
    }

    private double[] farColours(IntPredicate raised) {
        double[] values = processes.newNoise();
        problem.system()
                .diffusion()
                .named()
                .ifPresent(noise -> noise.sources().stream()
                        .filter(NoiseSource::coloured)
                        .forEach(source -> IntStream.range(0, source.components().length)
                                .forEach(k -> values[source.components()[k]] =
                                        (raised.test(noise.rowOf(source)) ? DEVIATIONS : -DEVIATIONS)
                                                * source.standardDeviation(k))));
        return values;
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
