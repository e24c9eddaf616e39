package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.method.Choice;
import org.trophsim.simulator.internal.method.MethodRule;
import org.trophsim.simulator.internal.method.SplittingMethod;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.theory.Analysis;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.Theory;
import org.trophsim.validation.verdict.Verdict;

/**
 * The power spectra of the nonlinear model, set against those of linear theory. Unless it follows individuals exactly, it steps by
 * splitting, with a step that resolves every mode, since long implicit steps can have the right variances and the wrong dynamics.
 */
public final class SpectrumCheck implements Check {
    public static final Dataset.Numeric SPECTRUM = Dataset.reals("observed/spectrum", Axis.UNNAMED, Axis.POPULATION);
    public static final Dataset.Numeric SPECTRUM_SE =
            Dataset.reals("observed/spectrum_se", Axis.UNNAMED, Axis.POPULATION);

    /** What {@link #SPECTRUM} would average if the theory held: the prediction as the step, aliasing and the window change it. */
    public static final Dataset.Numeric EXPECTED =
            Dataset.reals("observed/spectrum_expected", Axis.UNNAMED, Axis.POPULATION);

    public static final String NAME = "spectrum";

    /** The band that is compared reaches this factor beyond the slowest and the fastest rate. */
    private static final double REACH = 2;

    /** The step and its aliasing change no power in the band by more than this share of the tolerance. */
    private static final double BIAS_SHARE = 0.2;

    /** The step is at most this share of the fastest timescale, and the search for it shortens it at most so many times. */
    private static final double LONGEST_STEP = 0.25;

    private static final int MOST_SHORTENINGS = 12;

    /** The trial with weaker noise has this largest CV, or a tenth of the noise if that is less. */
    private static final double WEAK_CV = 1e-4;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dataset> datasets() {
        return List.of(SPECTRUM, SPECTRUM_SE, EXPECTED);
    }

    @Override
    public boolean sampled() {
        return true;
    }

    @Override
    public boolean optional() {
        return true;
    }

    @Override
    public Finding run(Analysis analysis, ValidationContext context) {
        Theory theory = Objects.requireNonNull(analysis.theory());
        PowerSpectra spectra = PowerSpectra.of(theory);
        String leftOut = String.join(" ", spectra.leftOut());
        Optional<PowerSpectra.Grid> grid = spectra.grid()
                .filter(known -> Arrays.stream(known.values().row(0)).anyMatch(power -> power > 0));
        if (grid.isEmpty()) {
            String reason = leftOut.isEmpty() ? "No noise reaches any population, so there is no spectrum." : leftOut;
            return new Finding(CheckResult.undecided(NAME, "none", reason), new ResultLayout());
        }
        double[] variance = Objects.requireNonNull(theory.covariance()).diagonal();
        Optional<Finding> exact = exactly(context, grid.get(), variance);
        Finding found = exact.orElseGet(() -> diagnose(context, grid.get(), variance));
        if (exact.isEmpty() && context.scenario().countsIndividuals()) {
            found = saying(
                    found, found.result().verdict(), "This is the diffusion approximation and not the exact process.");
        }
        if (!leftOut.isEmpty() && found.result().verdict() != Verdict.DISAGREES) {
            found = saying(found, Verdict.INCONCLUSIVE, leftOut);
        }
        return exact.isEmpty()
                        && (context.scenario().step().isPresent()
                                || context.scenario().integrator().isPresent())
                ? saying(found, found.result().verdict(), "This check chooses its own method and step.")
                : found;
    }

    /** The frequencies that are compared. A source that is faster than every population shapes only the far tail, and is not followed. */
    static List<SpectralWindow> band(ValidationContext context, PowerSpectra.Grid grid, double step) {
        double fastest = Math.max(context.spectrum().fastest(), grid.poles().slowest());
        return SpectralWindow.within(grid, grid.poles().slowest() / REACH, REACH * fastest, step);
    }

    /** The rule's step is good for variances. A sharp resonance needs a shorter one, or the step would move its peak. */
    static double step(ValidationContext context, PowerSpectra.Grid grid) {
        Choice.FixedStep choice = (Choice.FixedStep) MethodRule.choose(
                context.stationary(1), Optional.of(new SplittingMethod()), OptionalDouble.empty(), aim(context));
        return shortened(context, grid, choice.step(), grid.density()::stepped);
    }

    private static double aim(ValidationContext context) {
        return Math.min(
                context.scenario().bias(), BIAS_SHARE * context.standard().tolerance());
    }

    /** The longest step, up to a given one, at which the spectrum that is read is within the aim of the true one. */
    private static double shortened(
            ValidationContext context,
            PowerSpectra.Grid grid,
            double longest,
            DoubleFunction<DoubleFunction<double[]>> spectrumAtStep) {
        double aim = aim(context);
        double step = Math.min(longest, LONGEST_STEP / context.spectrum().fastest());
        for (int attempt = 0; attempt < MOST_SHORTENINGS; attempt++) {
            // Two digits keep the step, and so the paths, clear of the last bits of LAPACK's eigenvalues.
            step = Double.parseDouble(Numbers.significant(step, 2));
            double bias = largestBias(context, grid, step, spectrumAtStep.apply(step));
            if (bias <= aim) {
                break;
            }
            step *= 0.9 * Math.max(0.1, Math.sqrt(aim / bias));
        }
        return step;
    }

    private static double largestBias(
            ValidationContext context, PowerSpectra.Grid grid, double step, DoubleFunction<double[]> stepped) {
        double largest = 0;
        for (SpectralWindow window : band(context, grid, step)) {
            double[] power = stepped.apply(window.frequency());
            for (int i = 0; i < power.length; i++) {
                double exact = grid.values().get(window.row(), i);
                largest = exact > 0 ? Math.max(largest, Math.abs(power[i] / exact - 1)) : largest;
            }
        }
        return largest;
    }

    /** Empty unless individuals are to be followed exactly. There is then no step to blame. */
    private static Optional<Finding> exactly(ValidationContext context, PowerSpectra.Grid grid, double[] variance) {
        Supplier<SpectrumTrial> trial = () -> SpectrumTrial.exact(
                context, grid, variance, shortened(context, grid, Double.POSITIVE_INFINITY, grid.density()::sampled));
        if (!context.followsIndividuals(() -> trial.get().operationsToAgree())) {
            return Optional.empty();
        }
        Finding exact = trial.get().run("Sampling the spectrum of the exact process");
        if (exact.result().verdict() != Verdict.DISAGREES) {
            return Optional.of(exact);
        }
        double strength = weakStrength(context, variance);
        Finding weaker = new SpectrumTrial(context, grid, variance, step(context, grid), strength)
                .run("Trying larger populations");
        boolean alone = context.scenario().noise().allSources().findAny().isEmpty();
        String cause =
                switch (weaker.result().verdict()) {
                    case AGREES ->
                        "The populations are too small for linear theory"
                                + (alone ? "" : ", or the other noise too strong");
                    case DISAGREES -> "Small populations are not the cause";
                    case INCONCLUSIVE -> "The populations may be too small for linear theory";
                };
        return Optional.of(saying(
                exact,
                Verdict.DISAGREES,
                cause + ": with every population " + Numbers.significant(1 / strength / strength, 2) + " times as large"
                        + (alone ? ", " : ", and the other noise as much weaker, ") + brief(weaker) + "."));
    }

    private static double weakStrength(ValidationContext context, double[] variance) {
        double[] units = context.units();
        double largestCv = IntStream.range(0, variance.length)
                .filter(i -> variance[i] > 0)
                .mapToDouble(i -> Math.sqrt(variance[i]) / units[i])
                .max()
                .orElseThrow();
        return Math.min(0.1, WEAK_CV / largestCv);
    }

    /** The step's bias is known only for the linear system, so a disagreement stands only if it is found again at half the step. */
    private static Finding diagnose(ValidationContext context, PowerSpectra.Grid grid, double[] variance) {
        double step = step(context, grid);
        Finding first = new SpectrumTrial(context, grid, variance, step, 1).run("Sampling the spectrum");
        if (first.result().verdict() != Verdict.DISAGREES
                || Double.isNaN(first.result().error())) {
            return first;
        }
        Finding finer = new SpectrumTrial(context, grid, variance, step / 2, 1).run("Trying a smaller step");
        if (finer.result().verdict() == Verdict.AGREES) {
            return saying(finer, Verdict.AGREES, "Twice the step had been biased: " + brief(first) + ".");
        }
        if (finer.result().verdict() == Verdict.INCONCLUSIVE) {
            return saying(
                    first,
                    Verdict.INCONCLUSIVE,
                    "The step could not be ruled out as the cause: at half of it, " + brief(finer)
                            + ". Use a larger --max-steps.");
        }
        double strength = weakStrength(context, variance);
        Finding weaker = new SpectrumTrial(context, grid, variance, step, strength).run("Trying weaker noise");
        String cause =
                switch (weaker.result().verdict()) {
                    case AGREES -> "The cause is the nonlinearity, not the step";
                    case DISAGREES -> "Neither a shorter step nor weaker noise helps";
                    case INCONCLUSIVE -> "The step is not the cause, and the nonlinearity could not be tested";
                };
        return saying(
                finer,
                Verdict.DISAGREES,
                cause + ": at twice the step " + brief(first) + ", and with the noise multiplied by "
                        + Numbers.significant(strength, 2) + " " + brief(weaker) + ".");
    }

    private static String brief(Finding finding) {
        CheckResult result = finding.result();
        return Double.isNaN(result.error())
                ? "nothing could be compared"
                : "the error is " + Numbers.significant(result.error(), 2) + " +/- "
                        + Numbers.significant(result.margin(), 2) + " (" + CheckResult.word(result.verdict()) + ")";
    }

    private static Finding saying(Finding finding, Verdict verdict, String more) {
        return new Finding(finding.result().saying(verdict, more), finding.observed());
    }
}
