package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.LocalVariance;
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

    /** See {@link ExplicitBias}. */
    private static final double NONLINEAR_WEIGHT = 0.2;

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

    /** Splitting is better at any step, and flooring at zero creates biomass. */
    @Override
    public boolean needsLastingEstimates(Problem problem, boolean stepGiven) {
        return !stepGiven;
    }

    @Override
    public boolean offeredByAuto() {
        return false;
    }

    private ExplicitBias estimate() {
        return new ExplicitBias(this, false, NONLINEAR_WEIGHT);
    }

    @Override
    public OptionalDouble defaultStep(Problem problem) {
        return problem.stationary() ? OptionalDouble.empty() : OptionalDouble.of(longestStep(problem));
    }

    @Override
    public double longestStep(Problem problem) {
        StiffnessEstimate stiffness = problem.stiffness();
        double limit = Math.min(Math.min(stiffness.eulerLimit(), stiffness.settlingLimit()), 2 / stiffness.fastest());
        return Numbers.roundDown(DoubleStream.of(
                        ADVISED_SHARE * limit,
                        environmentalStep(problem.noise()),
                        SHARE_OF_TIMESCALE / problem.noise().fastestColourRate(),
                        ADVISED_SHARE / problem.forcing().rate(),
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
        return problem.operations() + problem.individualOperations() / 2;
    }

    @Override
    public boolean stableAt(Problem problem, double step) {
        return step < problem.stiffness().eulerLimit();
    }

    @Override
    public void requireUsable(Problem problem, double step) {
        double limit = problem.stiffness().eulerLimit();
        if (!stableAt(problem, step)) {
            throw problem.times()
                    .setting()
                    .at("step")
                    .error(
                            "is too long: euler-maruyama is unstable on this model from a step of "
                                    + Numbers.significant(limit, 3),
                            "Use " + Numbers.brief(Numbers.roundDown(ADVISED_SHARE * limit))
                                    + ", or leave `integrator` and the step to auto.");
        }
    }

    @Override
    public Bias bias(Problem problem, double step, double enough) {
        // Environmental noise that is white over a step is taken in Itô's sense, which loses sigma^2/2 of the growth
        // rate.
        LocalVariance lost = problem.noise().localVariance(source -> source.coloured() ? source.whiteShare(step) : 0);
        double[] x = problem.regime().centre().state();
        double growthError = IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] > 0 ? (lost.linear()[i] / 2 + lost.root()[i] / (4 * x[i])) : 0)
                .max()
                .orElse(0);
        Bias colour = new Bias(
                growthError
                        * Math.min(problem.end(), 1 / problem.regime().modes().slowest()),
                "the timescale of the noise is not resolved, so it acts as white");
        return estimate().of(problem, step, enough).plus(colour);
    }

    @Override
    public BiFunction<Block, double[], Stepper> steppers(Problem problem, double step) {
        return (block, start) -> new EulerMaruyama(block, start, step);
    }

    @Override
    public StationarySampling sampling(Problem problem, double step, boolean stepGiven) {
        return StationarySampling.of(this, problem, step, 1, estimate().decay(problem, step), cost(problem, step));
    }
}
