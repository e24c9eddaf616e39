package org.trophsim.simulator.internal.method;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.NoiseKind;

/**
 * Estimates the bias of a method whose step of the drift is explicit.
 *
 * @param staggered whether a sample lies half a step of the drift after the noise
 * @param nonlinearWeight the bias of a fully nonlinear system at a step equal to its fastest timescale, set from exact laws
 */
record ExplicitBias(FixedStepMethod method, boolean staggered, double nonlinearWeight) {
    /** At a passing state the fastest mode mostly follows the slower ones, and its error counts for this much less. */
    private static final double PASSING_WEIGHT = 0.25;

    /** A cycle is not trusted to forget an error faster than at this share of its own rate. */
    private static final double STRONGEST_ATTRACTION = 0.1;

    /** The squared CV beyond which cycles are not taken to get any wider. */
    private static final double WIDEST_VARIANCE = 10;

    /** The power of the fourth moment, per order of the method, that matches Lotka-Volterra cycles with room to spare. */
    private static final double WIDENING_POWER = 0.375;

    /** A bound on the modes' errors that is below this is not worth the products that would sharpen it. */
    private static final double NEGLIGIBLE = 1e-4;

    /** The estimate. Once it has passed {@code enough}, the dearer parts are left out. */
    Bias of(Problem problem, double step, double enough) {
        Thresholds thresholds = new Thresholds(problem);
        Bias bias = linear(problem, step)
                .max(cycle(problem, step))
                .max(passing(problem, step))
                .max(problem.regime()
                        .ofEscape(problem, rateError(step * problem.regime().escapeRate(problem))))
                .max(new Bias(rateError(step * problem.forcing().rate()), "the forcing changes too much within a step"))
                .plus(
                        staggered
                                ? problem.namedNoise().ofHoldingFixed(step)
                                : problem.namedNoise().ofAveraging(step))
                .plus(nonlinear(problem, step).max(widenedCycle(problem, step)))
                .times(thresholds.sensitivity())
                .plus(thresholds.missedCrossings(step, method.seesWithinSteps() && crossingsAreDrawn(problem)))
                .max(thresholds.harvests(step));
        bias = bias.size() > enough
                ? bias
                : bias.max(TransientBias.of(method, problem, step)).max(TransientBias.ofWindows(method, problem, step));
        return bias.size() > enough ? bias : bias.max(AccumulatedBias.of(method, problem, step));
    }

    /** They are not under named white noise. Under individual noise only zero is met within a step, and it stands for any threshold below one. */
    private static boolean crossingsAreDrawn(Problem problem) {
        return !problem.system().diffusion().kinds().contains(NoiseKind.NAMED_WHITE)
                && (problem.individuals().isEmpty() || problem.threshold().orElse(0) < 1);
    }

    /** The relative error of a rate, to leading order, when the step is z times its timescale. */
    private double rateError(double z) {
        return Math.pow(z, method.order()) / CombinatoricsUtils.factorialDouble(method.order() + 1);
    }

    private Bias linear(Problem problem, double step) {
        Regime regime = problem.regime();
        Bias bound = Bias.NONE;
        for (int i = 0; i < regime.modes().size(); i++) {
            double growthError = Math.abs(
                    growth(regime.modes(), i, step) / step - regime.modes().real()[i]);
            double amplitude = Math.expm1(growthError * Math.min(2 * problem.end(), 1 / regime.damping(i)));
            bound = bound.max(
                            new Bias(rateError(step * regime.modes().modulus(i)), "the fastest rates are not resolved"))
                    .max(new Bias(regime.rings(i) ? amplitude : 0, "a weakly damped oscillation is pumped up"));
        }
        if (bound.size() < NEGLIGIBLE || regime.linear().isEmpty()) {
            return bound;
        }
        double exact = regime.linear().get().covarianceError(method.order(), staggered, step);
        return Double.isFinite(exact) ? new Bias(exact, bound.cause()) : bound;
    }

    /** The logarithm of the factor by which a step multiplies the size of a mode. */
    double growth(Spectrum modes, int i, double step) {
        double re = step * modes.real()[i];
        double im = step * modes.imaginary()[i];
        // The factor less one, as the exponential's series up to the order, by Horner's rule.
        double changeRe = 0;
        double changeIm = 0;
        for (int term = method.order(); term >= 1; term--) {
            double next = (re * (1 + changeRe) - im * changeIm) / term;
            changeIm = (re * changeIm + im * (1 + changeRe)) / term;
            changeRe = next;
        }
        return StrictMath.log1p(Math.max(-1, 2 * changeRe + changeRe * changeRe + changeIm * changeIm)) / 2;
    }

    /**
     * Each step widens a cycle a little. That adds up over the whole run if the cycle is neutral, and otherwise over the time in which
     * it pulls nearby paths back. A wide cycle moves faster than the modes at its centre, so its own rate is used.
     */
    private Bias cycle(Problem problem, double step) {
        Regime regime = problem.regime();
        double rate = regime.pilot().cycleRate();
        Spectrum modes = regime.modes();
        // A limit cycle attracts about as fast as its centre repels. Around any other centre the least damped
        // oscillation decides.
        double attraction = IntStream.range(0, modes.unstable() ? 1 : modes.size())
                .filter(i -> modes.unstable() || modes.imaginary()[i] != 0)
                .mapToDouble(i -> Math.max(0, Math.abs(modes.real()[i]) - regime.dampingError()))
                .min()
                .orElse(STRONGEST_ATTRACTION * rate);
        double pumping = pumping(rate, step);
        return rate == 0
                ? Bias.NONE
                : new Bias(
                        Math.max(
                                rateError(rate * step),
                                Math.expm1(pumping
                                        * Math.min(
                                                2 * problem.end(),
                                                1 / Math.min(attraction, STRONGEST_ATTRACTION * rate)))),
                        "a cycle is pumped up");
    }

    /** The growth rate that steps give an undamped oscillation. */
    private double pumping(double frequency, double step) {
        return Math.abs(growth(new Spectrum(new double[1], new double[] {frequency}), 0, step)) / step;
    }

    /**
     * Noise can widen a weakly damped oscillation into large cycles, whose peaks are far faster than its centre. Biomass then has
     * about a Gamma law, and the pumping grows with its fourth moment, though somewhat less than in proportion.
     */
    private Bias widenedCycle(Problem problem, double step) {
        Regime regime = problem.regime();
        double v = regime.modes().unstable()
                ? 0
                : Math.min(WIDEST_VARIANCE, Math.pow(problem.noiseEffects().cvOfTheCommon(), 2));
        double widening = Math.pow((1 + v) * (1 + 2 * v) * (1 + 3 * v), WIDENING_POWER * method.order()) - 1;
        return new Bias(
                IntStream.range(0, regime.modes().size())
                        .filter(regime::rings)
                        .mapToDouble(i -> widening
                                * pumping(regime.modes().modulus(i), step)
                                * Math.min(2 * problem.end(), 1 / regime.damping(i)))
                        .max()
                        .orElse(0),
                "cycles that the noise has widened are pumped up");
    }

    private Bias passing(Problem problem, double step) {
        double rate = problem.noiseEffects().places().stream()
                .skip(1)
                .mapToDouble(NoiseEffects.Place::rate)
                .max()
                .orElse(0);
        return new Bias(
                (staggered && !problem.equations().dependsOnTime() ? PASSING_WEIGHT : 1) * rateError(rate * step),
                "the fastest rates on the way are not resolved");
    }

    private Bias nonlinear(Problem problem, double step) {
        return new Bias(
                problem.noiseEffects().places().stream()
                        .mapToDouble(place -> nonlinearWeight
                                * place.nonlinearity()
                                * Math.pow(place.noisyRate() * step, method.weakOrder()))
                        .max()
                        .orElse(0),
                "the noise is strong, and moves populations far within a step");
    }

    /** The e-folds by which a step shrinks the most persistent mode at a stable start. Coloured noise fades at its own rate. */
    double decay(Problem problem, double step) {
        Spectrum modes = problem.startSpectrum();
        return DoubleStream.concat(
                        IntStream.range(0, modes.size()).mapToDouble(i -> -growth(modes, i, step)),
                        problem.noise().colourRates().map(rate -> rate * step))
                .min()
                .orElseThrow();
    }
}
