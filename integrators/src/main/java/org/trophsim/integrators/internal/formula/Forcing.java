package org.trophsim.integrators.internal.formula;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How some formulas depend on time, up to the end of a run.
 *
 * @param breaks the times at which they jump or have a kink, in order; each is the first time of what follows it
 * @param turns the times of the peaks, troughs and inflections of their smooth parts, which a step that lands there cannot miss
 * @param rate the inverse of the shortest time in which a smooth part makes its swing; for a sine, its angular frequency
 * @param complete whether every break was found within the effort allowed
 * @param frequencies the angular frequencies of the sines and cosines whose argument grows in proportion to time, in order
 */
public record Forcing(double[] breaks, double[] turns, double rate, boolean complete, double[] frequencies) {
    public static final Forcing NONE = new Forcing(new double[0], new double[0], 0, true);

    /** Some seconds of searching, which finds about a hundred thousand breaks. */
    private static final long EFFORT_FOR_BREAKS = 200_000_000;

    /** Turns serve to find rare bumps. A forcing that has too many for this effort oscillates, which no error estimate overlooks. */
    private static final long EFFORT_FOR_TURNS = 2_000_000;

    private static final int EVEN_SAMPLES = 64;

    /** At most so many terms that mix time and state are examined. */
    private static final int MOST_MIXED = 200;

    /** The smooth parts are examined in at most so many patches, and in at most so many of the places where they enter. */
    private static final int MOST_EXAMINED = 2000;

    private Forcing(double[] breaks, double[] turns, double rate, boolean complete) {
        this(breaks, turns, rate, complete, new double[0]);
    }

    public Forcing and(Forcing other) {
        return new Forcing(
                merged(breaks, other.breaks),
                merged(turns, other.turns),
                Math.max(rate, other.rate),
                complete && other.complete,
                merged(frequencies, other.frequencies));
    }

    private static double[] merged(double[] some, double[] others) {
        return DoubleStream.concat(Arrays.stream(some), Arrays.stream(others))
                .sorted()
                .distinct()
                .toArray();
    }

    public static Forcing of(Terms terms, List<Term> roots, int patches, double end) {
        return of(terms, roots, patches, end, EFFORT_FOR_BREAKS);
    }

    private static Forcing of(Terms terms, List<Term> roots, int patches, double end, long effortForBreaks) {
        List<Term> all = Term.closure(roots);
        Set<Term> conditions = new LinkedHashSet<>();
        Set<Term> inputs =
                roots.stream().filter(Forcing::isOfTimeAlone).collect(Collectors.toCollection(LinkedHashSet::new));
        DoubleStream.Builder breaks = DoubleStream.builder();
        for (Term term : all) {
            Series series = term.series;
            if (series != null) {
                Arrays.stream(series.times())
                        .filter(time -> time > 0 && time < end)
                        .forEach(breaks);
            } else if (term.inLanes()) {
                Arrays.stream(term.operands).filter(Forcing::isOfTimeAlone).forEach(inputs::add);
            } else if (term.dependsOnTime()) {
                conditionOf(terms, term).ifPresent(conditions::add);
            }
        }
        long effort = effortForBreaks;
        for (Term condition : conditions) {
            for (int patch = 0; patch < (condition.dependsOnPatch() ? patches : 1); patch++) {
                effort = new TimeFunction(condition, patch).findChanges(end, effort, breaks);
            }
        }
        return new Forcing(breaks.build().toArray(), new double[0], 0, effort >= 0, frequencies(terms, all))
                .and(ofSmoothParts(terms, List.copyOf(inputs), patches, end));
    }

    /**
     * Time may also meet the state inside a function, as in sin(t + x) or in an optimum that moves past a trait. No moment is
     * then known beforehand, but holding the state at its start shows how fast such terms swing, and about where they peak.
     */
    public static Forcing atState(Terms terms, List<Term> roots, int patches, double[] state, double end) {
        int variables = state.length / patches;
        List<Term> mixed = Term.closure(roots).stream()
                .filter(Forcing::mixesTimeAndState)
                .limit(MOST_MIXED)
                .toList();
        List<Term> held = terms.replacing(
                mixed,
                leaf -> leaf.operation == Operation.NOISE
                        ? terms.number(0)
                        : leaf.operation == Operation.STATE
                                ? terms.byPatch(IntStream.range(0, patches)
                                        .mapToDouble(patch -> state[patch * variables + leaf.index])
                                        .toArray())
                                : leaf);
        Forcing found = of(terms, held, patches, end, EFFORT_FOR_TURNS);
        return new Forcing(new double[0], merged(found.breaks, found.turns), found.rate, true);
    }

    private static double[] frequencies(Terms terms, List<Term> all) {
        List<Term> angles = all.stream()
                .filter(term ->
                        (term.operation == Operation.SIN || term.operation == Operation.COS) && term.dependsOnTime())
                .map(term -> term.operands[0])
                .toList();
        return Derivatives.byTime(terms, angles).stream()
                .filter(Term::isConstant)
                .flatMapToDouble(speed -> Arrays.stream(speed.values))
                .map(Math::abs)
                .filter(speed -> speed > 0)
                .toArray();
    }

    private static boolean mixesTimeAndState(Term term) {
        Stream<Term> curved = term.operation == Operation.DIVIDE
                ? Stream.of(term.operands[1])
                : term.operation.isTranscendental()
                                || term.operation.isComparison()
                                || term.operation == Operation.MIN
                                || term.operation == Operation.MAX
                        ? Arrays.stream(term.operands)
                        : Stream.empty();
        int dependence = curved.mapToInt(operand -> operand.dependence).reduce(0, (a, b) -> a | b);
        return (dependence & Term.ON_TIME) != 0 && (dependence & Term.ON_STATE) != 0;
    }

    private static boolean isOfTimeAlone(Term term) {
        return term.dependsOnTime() && !term.inLanes();
    }

    /** The comparison that changes where a term jumps or has a kink. */
    private static Optional<Term> conditionOf(Terms terms, Term term) {
        return switch (term.operation) {
            case LESS, LESS_OR_EQUAL, EQUAL -> Optional.of(term);
            case MIN, MAX -> Optional.of(terms.of(Operation.LESS, term.operands[0], term.operands[1]));
            case ABS -> Optional.of(terms.of(Operation.LESS, term.operands[0], terms.number(0)));
            default -> Optional.empty();
        };
    }

    private static Forcing ofSmoothParts(Terms terms, List<Term> inputs, int patches, double end) {
        List<Term> slopes = Derivatives.byTime(terms, inputs);
        List<Term> curvatures = Derivatives.byTime(terms, slopes);
        long count = inputs.stream()
                .mapToLong(input -> input.dependsOnPatch() ? patches : 1)
                .sum();
        long stride = 1 + count / MOST_EXAMINED;
        long effort = Math.max(EFFORT_FOR_TURNS / Math.max(1, count), EFFORT_FOR_TURNS / 100);
        DoubleStream.Builder turns = DoubleStream.builder();
        double rate = 0;
        long seen = 0;
        for (int k = 0; k < inputs.size(); k++) {
            // What is straight between its breaks, as a ramp or a series is, has nothing to resolve.
            for (int patch = 0;
                    !curvatures.get(k).is(0) && patch < (inputs.get(k).dependsOnPatch() ? patches : 1);
                    patch++) {
                if (seen++ % stride == 0) {
                    double[] peaks = signChanges(terms, slopes.get(k), patch, end, effort);
                    double[] landmarks = merged(peaks, signChanges(terms, curvatures.get(k), patch, end, effort));
                    double[] samples = merged(
                            landmarks,
                            IntStream.rangeClosed(0, EVEN_SAMPLES)
                                    .mapToDouble(i -> end * i / EVEN_SAMPLES)
                                    .toArray());
                    Arrays.stream(landmarks).forEach(turns);
                    double swing = halfRange(inputs.get(k), patch, samples);
                    rate = swing > 0
                            ? Math.max(
                                    rate,
                                    Math.max(
                                            largest(slopes.get(k), patch, samples) / swing,
                                            Math.sqrt(largest(curvatures.get(k), patch, peaks) / swing)))
                            : rate;
                }
            }
        }
        return new Forcing(new double[0], turns.build().toArray(), rate, true);
    }

    private static double[] signChanges(Terms terms, Term term, int patch, double end, long effort) {
        DoubleStream.Builder times = DoubleStream.builder();
        new TimeFunction(terms.of(Operation.LESS, term, terms.number(0)), patch).findChanges(end, effort, times);
        return times.build().toArray();
    }

    private static DoubleSummaryStatistics values(Term term, int patch, double[] times) {
        return Arrays.stream(times)
                .map(new TimeFunction(term, patch)::at)
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    private static double halfRange(Term term, int patch, double[] times) {
        DoubleSummaryStatistics values = values(term, patch, times);
        return (values.getMax() - values.getMin()) / 2;
    }

    private static double largest(Term term, int patch, double[] times) {
        DoubleSummaryStatistics values = values(term, patch, times);
        return Math.max(0, Math.max(values.getMax(), -values.getMin()));
    }
}
