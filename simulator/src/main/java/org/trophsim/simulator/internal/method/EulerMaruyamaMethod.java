package org.trophsim.simulator.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.noise.Scaling;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.EulerMaruyama;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.simulator.internal.text.Numbers;

/** The first-order explicit method that most published programs use; see {@link EulerMaruyama}. */
public record EulerMaruyamaMethod() implements FixedStepMethod {
    /** The share of its stability limit that is advised. Variances are inflated by about as much. */
    private static final double ADVISED_SHARE = 0.01;

    /** The longest advised step, as a share of the timescale of a coloured source. */
    private static final double SHARE_OF_TIMESCALE = 0.1;

    /** The variance of the relative change by environmental noise in an advised step: a standard deviation of a tenth. */
    private static final double KICK_VARIANCE = 0.01;

    @Override
    public String key() {
        return "euler-maruyama";
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public int weakOrder() {
        return 1;
    }

    @Override
    public Set<NoiseKind> noiseTaken() {
        return NoiseKind.all();
    }

    @Override
    public double stepNeeded(Problem problem) {
        StiffnessEstimate stiffness = problem.stiffness();
        double limit = Math.min(Math.min(stiffness.eulerLimit(), stiffness.settlingLimit()), 2 / stiffness.fastest());
        return Numbers.roundDown(DoubleStream.of(
                        ADVISED_SHARE * limit,
                        environmentalStep(problem.noise()),
                        SHARE_OF_TIMESCALE / problem.noise().fastestColourRate(),
                        problem.end() / RecordedTimes.DEFAULT_SAMPLES)
                .min()
                .orElseThrow());
    }

    /** The step at which environmental noise, added as Euler's method adds it, moves a population by a tenth. */
    static double environmentalStep(Diffusion noise) {
        return KICK_VARIANCE
                / noise.sources().stream()
                        .filter(source -> source.scaling() == Scaling.LINEAR)
                        .mapToDouble(source ->
                                Math.pow(Arrays.stream(source.sigma()).max().orElse(0), 2))
                        .sum();
    }

    @Override
    public double cost(Problem problem, double step) {
        return problem.operations();
    }

    @Override
    public void requireUsable(Problem problem, double step) {
        double limit = problem.stiffness().eulerLimit();
        if (step >= limit) {
            throw problem.times()
                    .setting()
                    .at("step")
                    .error(
                            "is too long: euler-maruyama is unstable on this model from a step of "
                                    + Numbers.significant(limit, 3),
                            "Use " + Numbers.brief(Numbers.roundDown(ADVISED_SHARE * limit))
                                    + ", or `integrator: trapezoid`, which is stable at any step.");
        }
    }

    @Override
    public List<String> warnings(Problem problem, double step) {
        double limit =
                Math.min(problem.stiffness().eulerLimit(), problem.stiffness().settlingLimit());
        List<String> warnings = new ArrayList<>();
        String advice = " Use a step of " + Numbers.brief(stepNeeded(problem)) + " or less, or trapezoid.";
        if (step > 0.1 * limit) {
            warnings.add("The step is " + Math.round(100 * step / limit)
                    + "% of Euler's stability limit, which inflates variances by about as much or more." + advice);
        }
        if (step * problem.noise().fastestColourRate() > 1) {
            warnings.add("The step is longer than a noise timescale, so that noise acts as white." + advice);
        }
        if (step * Math.pow(MethodRule.undampedFrequency(problem), 2) * problem.end() > 0.2) {
            warnings.add(
                    "The model has an undamped oscillation, which Euler's method amplifies at any step. Use trapezoid.");
        }
        return warnings;
    }

    @Override
    public BiFunction<Block, double[], Stepper> steppers(Problem problem, double step) {
        return (block, start) -> new EulerMaruyama(block, start, step);
    }

    @Override
    public StationarySampling sampling(Problem problem, double step, boolean stepGiven) {
        // A step multiplies a mode by 1 + h lambda. Coloured noise is advanced by a rule that is stable at any step.
        Spectrum withColours = problem.modesWithColours();
        Spectrum modes = step < withColours.eulerLimit(0) ? withColours : problem.startSpectrum();
        double decay = IntStream.range(0, modes.size())
                .mapToDouble(i -> -Math.log1p(
                                Math.max(-1, step * (2 * modes.real()[i] + step * modes.modulus(i) * modes.modulus(i))))
                        / 2)
                .min()
                .orElseThrow();
        return StationarySampling.of(this, problem, step, 1, decay, cost(problem, step));
    }
}
