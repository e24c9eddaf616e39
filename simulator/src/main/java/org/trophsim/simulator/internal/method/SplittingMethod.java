package org.trophsim.simulator.internal.method;

import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.splitting.Splitting;
import org.trophsim.simulator.internal.text.Numbers;

/** The second-order method that is exact at zero; see {@link Splitting}. */
public record SplittingMethod() implements FixedStepMethod {
    /** See {@link ExplicitBias}. */
    private static final double NONLINEAR_WEIGHT = 0.07;

    /** The longest step, as a multiple of the fastest timescale. At twice that timescale Heun's method is unstable. */
    private static final double LONGEST = 1;

    /** A step is two drifts, one draw of the noise and a few passes over the state. */
    private static final double PASSES_PER_POPULATION = 8;

    @Override
    public String key() {
        return "splitting";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public int weakOrder() {
        return 2;
    }

    @Override
    public Set<NoiseKind> noiseTaken() {
        return NoiseKind.all();
    }

    @Override
    public boolean offeredByAuto() {
        return true;
    }

    @Override
    public boolean seesWithinSteps() {
        return true;
    }

    private ExplicitBias estimate() {
        return new ExplicitBias(this, true, NONLINEAR_WEIGHT);
    }

    @Override
    public double longestStep(Problem problem) {
        return StepSearch.roundDown(Math.min(
                LONGEST / problem.regime().modes().fastest(),
                Math.min(problem.times().interval(), problem.end())));
    }

    @Override
    public Bias bias(Problem problem, double step, double enough) {
        return estimate().of(problem, step, enough);
    }

    @Override
    public double cost(Problem problem, double step) {
        return problem.operations()
                + problem.equations().coefficients()
                + PASSES_PER_POPULATION * problem.size()
                + problem.individualOperations();
    }

    /** Sub-steps tame a passing shock, but not a state that the run stays in. */
    @Override
    public boolean stableAt(Problem problem, double step) {
        Spectrum modes = problem.regime().modes();
        return IntStream.range(0, modes.size())
                .noneMatch(i -> modes.real()[i] < 0
                        && step * modes.modulus(i) > LONGEST
                        && estimate().growth(modes, i, step) >= 0);
    }

    @Override
    public void requireUsable(Problem problem, double step) {
        Spectrum modes = problem.regime().modes();
        if (!stableAt(problem, step)) {
            throw problem.times()
                    .setting()
                    .at("step")
                    .error(
                            "is too long: splitting is unstable on this model from a step of about "
                                    + Numbers.significant(2 / modes.fastest(), 2),
                            "Leave the step out, or use `integrator: trapezoid`, which is stable at any step.");
        }
    }

    @Override
    public BiFunction<Block, double[], Stepper> steppers(Problem problem, double step) {
        return (block, start) -> new Splitting(block, start, step);
    }

    @Override
    public StationarySampling sampling(Problem problem, double step, boolean stepGiven) {
        return StationarySampling.of(this, problem, step, 1, estimate().decay(problem, step), cost(problem, step));
    }
}
