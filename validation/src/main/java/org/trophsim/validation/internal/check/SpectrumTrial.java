package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.simulator.internal.method.GillespieMethod;
import org.trophsim.simulator.internal.method.SplittingMethod;
import org.trophsim.simulator.internal.method.StationarySampling;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.verdict.Verdict;

/** One simulation at one step, set against the predicted spectra, and sampled until it decides or its budget ends. */
final class SpectrumTrial {
    /** The chance of a wrong verdict, shared out over all entries and all looks at the data. */
    private static final double RISK = 0.01;

    private static final double BURN_IN_FOLDS = 12;

    /** The burn-in takes at most this share of the budget. A mode too slow for that is too slow for its frequencies to be measured. */
    private static final double BURN_IN_SHARE = 0.1;

    /** With fewer windows than this, a replicate's mean power is too skewed for Student's t. */
    private static final int LEAST_WINDOWS = 16;

    /** A margin of so many standard errors is typical, and sizes the effort. */
    private static final double TYPICAL_MARGIN = 6;

    /** The rounding of a step, as a share of the biomass, with room for it to stay below a thousandth of the power. */
    private static final double ROUNDING = 1e-14;

    /** The share of the variance that leaks from afar past the cut ends of a window, with the same room. */
    private static final double FAR_LEAKAGE = 1e-16;

    /** The multiply-adds that take as long as the filters and Fourier sums of one step: for each population, and for the step itself. */
    private static final double MEASURING = 70;

    private static final double OVERHEAD = 400;

    private final ValidationContext context;
    private final PowerSpectra.Grid grid;
    private final double[] variance;
    private final double strength;
    private final StationarySampling scheme;
    private final DoubleFunction<double[]> stepped;
    private final List<SpectralWindow> band;

    /** The populations that have a predicted spectrum. */
    private final int[] compared;

    private final Matrix expected;
    private final Matrix stepBias;
    private final Matrix observed;
    private final Matrix standardError;
    private final Set<Integer> hidden = new TreeSet<>();

    /** Prepares to simulate by splitting, with the scenario's noise multiplied by {@code strength}. The prediction is scaled to match. */
    SpectrumTrial(ValidationContext context, PowerSpectra.Grid grid, double[] variance, double step, double strength) {
        this(
                context,
                grid,
                variance,
                new SplittingMethod().sampling(context.stationary(strength), step, true),
                grid.density().stepped(step),
                strength);
    }

    /** Prepares to follow every individual, and to read the counts at an interval. */
    static SpectrumTrial exact(ValidationContext context, PowerSpectra.Grid grid, double[] variance, double interval) {
        return new SpectrumTrial(
                context,
                grid,
                variance,
                new GillespieMethod().sampling(context.stationary(1), interval),
                grid.density().sampled(interval),
                1);
    }

    private SpectrumTrial(
            ValidationContext context,
            PowerSpectra.Grid grid,
            double[] variance,
            StationarySampling scheme,
            DoubleFunction<double[]> stepped,
            double strength) {
        this.context = context;
        this.grid = grid;
        this.variance = variance;
        this.strength = strength;
        this.scheme = scheme;
        this.stepped = stepped;
        band = SpectrumCheck.band(context, grid, scheme.step()).stream()
                .map(window -> window.resolving(stepped))
                .toList();
        compared = IntStream.range(0, context.size())
                .filter(i -> grid.values().get(0, i) > 0)
                .toArray();
        expected = Matrix.from(grid.frequencies().length, context.size(), (k, i) -> Double.NaN);
        stepBias = expected.copy();
        observed = expected.copy();
        standardError = expected.copy();
    }

    private double operationsPerStep() {
        // A sample of splitting takes half a step of its own.
        return (scheme.method() instanceof GillespieMethod ? 1 : 2) * scheme.operationsPerStep()
                + MEASURING * context.size()
                + OVERHEAD;
    }

    private double windowsToAgree() {
        return 3 * Math.pow(TYPICAL_MARGIN / context.standard().tolerance(), 2) / SpectrumSampler.REPLICATES;
    }

    private double stepsToAgree() {
        return SpectrumSampler.REPLICATES * longest(band, Math.max(LEAST_WINDOWS, windowsToAgree()));
    }

    /** About how many multiply-adds a verdict of agreement takes. */
    double operationsToAgree() {
        return stepsToAgree() * operationsPerStep();
    }

    Check.Finding run(String task) {
        double budget = context.budget(scheme.method(), operationsPerStep());
        double allowed = Math.floor(budget / SpectrumSampler.REPLICATES);
        double burnIn = Math.ceil(
                Math.min(BURN_IN_SHARE * allowed, BURN_IN_FOLDS / -grid.poles().real()[0] / scheme.step()));
        double stepsToAgree = stepsToAgree();
        List<SpectralWindow> windows = band.stream()
                .filter(window -> burnIn + window.stepsFor(LEAST_WINDOWS) <= allowed)
                .toList();
        if (windows.isEmpty()) {
            return unmeasured(
                    Verdict.INCONCLUSIVE,
                    "The budget of " + Numbers.significant(budget, 2) + " steps is too small to begin. "
                            + advice(stepsToAgree));
        }
        predict(windows);
        SpectrumSampler sampler = new SpectrumSampler(
                context, scheme, context.stationary(strength).system(), windows, Math.min(budget, stepsToAgree));
        double count = LEAST_WINDOWS;
        for (int look = 1; ; look++, count *= 2) {
            double end = Math.min(allowed, burnIn + longest(windows, count));
            context.execution().progress().begin(task + ", round " + look);
            try {
                // High frequencies cost the most, and stop once they have far more windows than the lowest.
                sampler.advanceTo((long) end, (long) burnIn, (long) Math.max(4 * count, 2 * windowsToAgree()));
            } catch (IntegrationFailure e) {
                return unmeasured(Verdict.INCONCLUSIVE, context.explain(e));
            }
            OptionalInt gone = sampler.diedOut();
            if (gone.isPresent()) {
                return unmeasured(
                        Verdict.DISAGREES,
                        "While the spectrum was sampled, " + context.describe(gone.getAsInt())
                                + " died out, so there are no lasting fluctuations to compare.");
            }
            Comparison comparison = new Comparison(context.standard().tolerance());
            boolean[] agrees = compare(sampler, windows, RISK / look / (look + 1), comparison);
            if (comparison.verdict() != Verdict.INCONCLUSIVE || end >= allowed || nothingIsExpected()) {
                double steps = (double) sampler.steps() * SpectrumSampler.REPLICATES;
                return conclude(comparison, windows, agrees, steps, Math.max(stepsToAgree, 2 * steps));
            }
        }
    }

    private boolean nothingIsExpected() {
        return Arrays.stream(expected.data()).allMatch(Double::isNaN);
    }

    private static double longest(List<SpectralWindow> windows, double count) {
        return windows.stream()
                .mapToDouble(window -> window.stepsFor(count))
                .max()
                .orElseThrow();
    }

    /** Finds what the estimates would average if the theory held, leaving out the powers that rounding or leakage would drown. */
    private void predict(List<SpectralWindow> windows) {
        double[] units = context.units();
        for (SpectralWindow window : windows) {
            double[] blurred = window.blurred(stepped, context.size());
            double[] sharp = stepped.apply(window.frequency());
            double width = grid.width(window.frequency());
            for (int i : compared) {
                double floor = (Math.pow(ROUNDING * units[i] / strength, 2) / scheme.step()
                                + FAR_LEAKAGE * variance[i] / window.deviation())
                        / (width * width);
                if (blurred[i] > floor) {
                    expected.set(window.row(), i, strength * strength * blurred[i]);
                    stepBias.set(
                            window.row(), i, Math.abs(sharp[i] / grid.values().get(window.row(), i) - 1));
                } else {
                    hidden.add(i);
                }
            }
        }
    }

    /** Adds every entry to a comparison, and returns for each frequency whether all its entries are within the tolerance. */
    private boolean[] compare(
            SpectrumSampler sampler, List<SpectralWindow> windows, double risk, Comparison comparison) {
        double critical = -new TDistribution(null, SpectrumSampler.REPLICATES - 1)
                .inverseCumulativeProbability(risk / 2 / windows.size() / compared.length);
        boolean[] agrees = new boolean[windows.size()];
        for (int k = 0; k < windows.size(); k++) {
            int row = windows.get(k).row();
            agrees[k] = true;
            for (int i : compared) {
                if (Double.isNaN(expected.get(row, i))) {
                    agrees[k] = false;
                    continue;
                }
                MeanEstimate estimate = sampler.estimate(k, i);
                observed.set(row, i, estimate.mean());
                standardError.set(row, i, estimate.standardError());
                double ratio = estimate.mean() / expected.get(row, i);
                // A power's scatter grows with the power, so the margin is that at the upper end of its interval.
                double share = ratio == 0 ? 0 : critical * estimate.standardError() / estimate.mean();
                double margin = (share >= 0 && share < 1 ? ratio * share / (1 - share) : Double.POSITIVE_INFINITY)
                        + stepBias.get(row, i);
                comparison.add(row, i, ratio - 1, margin);
                agrees[k] &= Math.abs(ratio - 1) + margin <= context.standard().tolerance();
            }
        }
        return agrees;
    }

    private Check.Finding conclude(
            Comparison comparison, List<SpectralWindow> windows, boolean[] agrees, double steps, double needed) {
        CheckResult check = comparison.check(
                SpectrumCheck.NAME,
                scheme.description(),
                (row, i) -> "the power of " + context.describe(i) + " at angular frequency "
                        + Numbers.significant(grid.frequencies()[row], 4));
        check = check.saying(
                check.verdict(),
                "It rests on " + SpectrumSampler.REPLICATES + " replicates and " + Numbers.significant(steps, 2)
                        + " steps, at " + windows.size() + " frequencies " + span(windows) + ".");
        if (check.verdict() != Verdict.DISAGREES) {
            if (windows.size() < band.size() || (check.verdict() == Verdict.INCONCLUSIVE && !nothingIsExpected())) {
                check = check.saying(
                        Verdict.INCONCLUSIVE,
                        "The budget is too small for all " + band.size() + " frequencies " + span(band)
                                + ", since the step must resolve the fastest mode and the run outlast the slowest. "
                                + widestAgreement(windows, agrees) + advice(needed));
            }
            if (!hidden.isEmpty()) {
                check = check.saying(
                        Verdict.INCONCLUSIVE,
                        "At some frequencies the power of "
                                + Words.list(
                                        hidden.stream().map(context::describe).toList())
                                + " is so small that rounding or leakage would hide it, and was not compared.");
            }
        }
        return new Check.Finding(
                check,
                new ResultLayout()
                        .put(SpectrumCheck.SPECTRUM, observed)
                        .put(SpectrumCheck.SPECTRUM_SE, standardError)
                        .put(SpectrumCheck.EXPECTED, expected));
    }

    /** Names the longest run of neighbouring frequencies at which every population agrees. */
    private static String widestAgreement(List<SpectralWindow> windows, boolean[] agrees) {
        List<SpectralWindow> widest = List.of();
        int first = 0;
        for (int k = 0; k < agrees.length; k++) {
            if (k > 0
                    && !(agrees[k - 1]
                            && windows.get(k).row() == windows.get(k - 1).row() + 1)) {
                first = k;
            }
            if (agrees[k] && k + 1 - first > widest.size()) {
                widest = windows.subList(first, k + 1);
            }
        }
        return widest.size() < 2 ? "" : "The widest band in which every population agrees is " + span(widest) + ". ";
    }

    private static String span(List<SpectralWindow> windows) {
        return "from " + Numbers.significant(windows.get(0).frequency(), 3) + " to "
                + Numbers.significant(windows.get(windows.size() - 1).frequency(), 3);
    }

    private static String advice(double steps) {
        return "A verdict would take about " + Numbers.significant(steps, 2) + " steps"
                + (2 * steps <= 1e18
                        ? ": use --max-steps " + Numbers.significant(2 * steps, 1) + ", or a wider --tolerance."
                        : ".");
    }

    private Check.Finding unmeasured(Verdict verdict, String finding) {
        return new Check.Finding(
                new CheckResult(SpectrumCheck.NAME, verdict, Double.NaN, Double.NaN, scheme.description(), finding),
                new ResultLayout());
    }
}
