package org.trophsim.simulator.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.FrozenTrapezoid;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;

/** The linearly implicit method for stiff models under weak noise; see {@link Trapezoid}. */
public record TrapezoidMethod() implements FixedStepMethod {
    /** The advised step, as a share of the timescale of the slowest mode and of each mode that rings or grows. */
    private static final double SHARE_OF_TIMESCALE = 0.1;

    /** On a wide cycle rates exceed those at its centre, so there the step is this share of the fastest timescale met. */
    private static final double SHARE_ON_A_CYCLE = 0.03;

    /** However stiff a cycle is, its step need not fall below this share of the cycle's own timescale. */
    private static final double LEAST_SHARE_ON_A_CYCLE = 0.002;

    /** How many times dearer a sub-step is when each replicate has a Jacobian of its own, and no vector lanes. */
    private static final double UNFROZEN_COST = 20;

    @Override
    public String key() {
        return "trapezoid";
    }

    @Override
    public int order() {
        return 2;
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
    public boolean dense() {
        return true;
    }

    /** The stable equilibrium at which replicates can share one Jacobian, if there is one. */
    private static Optional<double[]> frozenAt(Problem problem) {
        return problem.stiffness()
                .equilibrium()
                .filter(x -> Trapezoid.mayFreeze(problem.stiffness().resting()));
    }

    /** Resolves the slowest mode, and every mode that grows or rings; sub-steps take care of those that only decay. */
    @Override
    public double stepNeeded(Problem problem) {
        Spectrum spectrum = problem.stiffness().resting();
        double step = Math.min(
                Math.min(
                        SHARE_OF_TIMESCALE / spectrum.slowest(),
                        EulerMaruyamaMethod.environmentalStep(problem.noise())),
                problem.end() / RecordedTimes.DEFAULT_SAMPLES);
        double onACycle = frozenAt(problem).isPresent()
                ? step
                : SHARE_ON_A_CYCLE / problem.stiffness().fastest();
        for (int i = 0; i < spectrum.size(); i++) {
            double rate = spectrum.modulus(i);
            if (spectrum.real()[i] > -StiffnessEstimate.PASSING_DAMPING * rate) {
                step = Math.min(
                        step, Math.max(LEAST_SHARE_ON_A_CYCLE / rate, Math.min(SHARE_OF_TIMESCALE / rate, onACycle)));
            }
        }
        return Numbers.roundDown(step);
    }

    private static int substeps(Problem problem, double step) {
        return SubstepSchedule.length(step * problem.stiffness().fastest());
    }

    /** A drift and a dense solve. */
    private static double substepCost(Problem problem) {
        return problem.operations() + (double) problem.size() * problem.size();
    }

    @Override
    public double cost(Problem problem, double step) {
        return substeps(problem, step)
                * (frozenAt(problem).isPresent()
                        ? substepCost(problem)
                        : UNFROZEN_COST * (substepCost(problem) + Math.pow(problem.size(), 3) / 30));
    }

    @Override
    public void requireUsable(Problem problem, double step) {
        Limits.requireDense(problem.size(), 2.0 * substeps(problem, step) + 4, key());
    }

    @Override
    public List<String> warnings(Problem problem, double step) {
        return List.of();
    }

    @Override
    public BiFunction<Block, double[], Stepper> steppers(Problem problem, double step) {
        Trapezoid.Anchor anchor = frozenAt(problem)
                .map(x -> Trapezoid.Anchor.at(problem.system(), x, step))
                .orElse(null);
        return (block, start) -> new Trapezoid(block, start, step, anchor);
    }

    @Override
    public StationarySampling sampling(Problem problem, double step, boolean stepGiven) {
        if (!stepGiven) {
            return cycling(problem, step);
        }
        SubstepSchedule schedule =
                Trapezoid.Anchor.at(problem.system(), problem.start(), step).schedule();
        return StationarySampling.of(
                this, problem, step, schedule.size(), schedule.decay(problem.modesWithColours()), substepCost(problem));
    }

    /** The step at which one pass through a schedule wipes the memory of even the slowest mode. */
    public static double forgettingStep(Problem problem) {
        return 2 / problem.modesWithColours().slowest();
    }

    /** Steps that halve from the given one down to the fastest timescale, with the Jacobian frozen at the start. */
    public static SubstepSchedule schedule(Problem problem, double longest) {
        double fastest = problem.modesWithColours().fastest();
        Limits.requireDense(problem.size(), 2.0 * SubstepSchedule.length(longest * fastest) + 8, "Validation");
        return SubstepSchedule.between(problem.equations().denseJacobian(0, problem.start()), longest, 2 / fastest);
    }

    /** Going through that schedule again and again is exact for a linear system however stiff, and biased under strong noise. */
    public StationarySampling cycling(Problem problem, double longest) {
        SubstepSchedule schedule = schedule(problem, longest);
        String steps = schedule.size() == 1
                ? "step " + Numbers.significant(longest, 3)
                : "steps " + Numbers.significant(longest, 3) + " to " + Numbers.significant(schedule.shortest(), 3);
        return new StationarySampling(
                this,
                key() + ", " + steps,
                longest,
                schedule.size(),
                schedule.decay(problem.modesWithColours()),
                substepCost(problem),
                block -> new FrozenTrapezoid(block, problem.start(), schedule));
    }
}
