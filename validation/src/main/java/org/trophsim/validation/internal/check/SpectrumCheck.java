package org.trophsim.validation.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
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
 * The power spectra of the nonlinear model, set against those of linear theory. It always steps by splitting, with a step that
 * resolves every mode, since long implicit steps can have the right variances and the wrong dynamics.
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
        Finding found = diagnose(
                context, grid.get(), Objects.requireNonNull(theory.covariance()).diagonal());
        if (!leftOut.isEmpty() && found.result().verdict() != Verdict.DISAGREES) {
            found = saying(found, Verdict.INCONCLUSIVE, leftOut);
        }
        return context.scenario().step().isPresent()
                        || context.scenario().integrator().isPresent()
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
        double aim = Math.min(
                context.scenario().bias(), BIAS_SHARE * context.standard().tolerance());
        Choice.FixedStep choice = (Choice.FixedStep) MethodRule.choose(
                context.stationary(1), Optional.of(new SplittingMethod()), OptionalDouble.empty(), aim);
        double step = Math.min(choice.step(), LONGEST_STEP / context.spectrum().fastest());
        for (int attempt = 0; attempt < MOST_SHORTENINGS; attempt++) {
            // Two digits keep the step, and so the paths, clear of the last bits of LAPACK's eigenvalues.
            step = Double.parseDouble(Numbers.significant(step, 2));
            double bias = largestBias(context, grid, step);
            if (bias <= aim) {
                break;
            }
            step *= 0.9 * Math.max(0.1, Math.sqrt(aim / bias));
        }
        return step;
    }

    private static double largestBias(ValidationContext context, PowerSpectra.Grid grid, double step) {
        DoubleFunction<double[]> stepped = grid.density().stepped(step);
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
        double[] units = context.units();
        double largestCv = IntStream.range(0, variance.length)
                .filter(i -> variance[i] > 0)
                .mapToDouble(i -> Math.sqrt(variance[i]) / units[i])
                .max()
                .orElseThrow();
        double strength = Math.min(0.1, WEAK_CV / largestCv);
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
