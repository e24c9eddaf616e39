package org.trophsim.simulator.internal.method;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.noise.NoiseKind;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.sde.FrozenTrapezoid;
import org.trophsim.integrators.internal.sde.Stepper;
import org.trophsim.integrators.internal.sde.SubstepSchedule;
import org.trophsim.integrators.internal.sde.Trapezoid;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;

/**
 * The linearly implicit method for stiff models under weak noise; see {@link Trapezoid}.
 *
 * @param sharesJacobian whether replicates near a stable equilibrium share the Jacobian there. That is far quicker, but gets
 *     the variance of fast modes wrong while the state is a few percent away
 */
public record TrapezoidMethod(boolean sharesJacobian) implements FixedStepMethod {
    public static final TrapezoidMethod FROZEN = new TrapezoidMethod(true);
    public static final TrapezoidMethod LOCAL = new TrapezoidMethod(false);

    /** The advised step, as a share of the timescale of the slowest mode and of each mode that rings or grows. */
    private static final double SHARE_OF_TIMESCALE = 0.1;

    /** On a wide cycle rates exceed those at its centre, so there the step is this share of the fastest timescale met. */
    private static final double SHARE_ON_A_CYCLE = 0.03;

    /** However stiff a cycle is, its step need not fall below this share of the cycle's own timescale. */
    private static final double LEAST_SHARE_ON_A_CYCLE = 0.002;

    /** How many times dearer a sub-step is when each replicate has a Jacobian of its own, and no vector lanes. */
    private static final double UNFROZEN_COST = 20;

    /** With sparse factors such a sub-step is a factorisation, and as much again as so many frozen ones. */
    private static final double UNFROZEN_SOLVES = 3;

    /** Beyond this share of such steps, they take most of the time. */
    private static final double MOSTLY_FROZEN = 0.05;

    /** A population never strays by so many standard deviations. */
    private static final double FAR = 8;

    /** A frozen factor's entry is a value and an index. */
    private static final double BYTES_PER_ENTRY = 12;

    /** The length of a run, in the fastest timescale, beyond which a large model's step from the plain estimates is useless. */
    private static final double MOST_LASTING_STIFFNESS = 1e5;

    @Override
    public String key() {
        return sharesJacobian ? "trapezoid" : "local-trapezoid";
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
    public boolean offeredByAuto() {
        return true;
    }

    @Override
    public boolean implicit() {
        return true;
    }

    /** The stable equilibrium at which replicates could share one Jacobian, if there is one. */
    private static Optional<double[]> wellDamped(Problem problem) {
        return problem.stiffness()
                .equilibrium()
                .filter(x -> Trapezoid.mayFreeze(problem.stiffness().resting()));
    }

    private Optional<double[]> frozenAt(Problem problem) {
        // Nearness is measured against biomass, which a signed variable does not have.
        return wellDamped(problem)
                .filter(x -> sharesJacobian
                        && (problem.stationary()
                                || IntStream.range(0, x.length).noneMatch(problem.equations()::signed)));
    }

    /** Resolves the slowest mode, and every mode that grows or rings; sub-steps take care of those that only decay. */
    private static double advisedStep(Problem problem, Spectrum spectrum, double longest) {
        return Numbers.roundDown(Math.min(
                SHARE_OF_TIMESCALE
                        / Math.max(spectrum.slowest(), problem.forcing().rate()),
                Math.min(longest, ringingStep(problem, spectrum))));
    }

    private static double ringingStep(Problem problem, Spectrum spectrum) {
        double onACycle = wellDamped(problem).isPresent()
                ? Double.POSITIVE_INFINITY
                : SHARE_ON_A_CYCLE / problem.stiffness().fastest();
        return IntStream.range(0, spectrum.size())
                .filter(i -> spectrum.real()[i] > -StiffnessEstimate.PASSING_DAMPING * spectrum.modulus(i))
                .mapToDouble(spectrum::modulus)
                .map(rate -> Math.max(LEAST_SHARE_ON_A_CYCLE / rate, Math.min(SHARE_OF_TIMESCALE / rate, onACycle)))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public OptionalDouble defaultStep(Problem problem) {
        return problem.stationary() || !sharesJacobian
                ? OptionalDouble.empty()
                : OptionalDouble.of(advisedStep(
                        problem,
                        problem.stiffness().resting(),
                        Math.min(
                                problem.end() / RecordedTimes.DEFAULT_SAMPLES,
                                EulerMaruyamaMethod.environmentalStep(problem.noise()))));
    }

    @Override
    public double longestStep(Problem problem) {
        return problem.stationary() && sharesJacobian
                ? decorrelatingStep(problem)
                : advisedStep(
                        problem,
                        problem.regime().modes(),
                        Math.min(problem.times().interval(), problem.end()));
    }

    private static int substeps(Problem problem, double step) {
        return SubstepSchedule.length(step * problem.stiffness().fastest());
    }

    /** A drift and a solve. */
    private static double substepCost(Problem problem) {
        return problem.operations() + problem.implicitCost().factors().entries();
    }

    @Override
    public double cost(Problem problem, double step) {
        double unfrozen = problem.isLarge()
                ? UNFROZEN_SOLVES * substepCost(problem)
                        + problem.implicitCost().factors().effort()
                : UNFROZEN_COST * (substepCost(problem) + Math.pow(problem.size(), 3) / 30);
        return substeps(problem, step)
                * (frozenAt(problem).isPresent()
                        ? substepCost(problem) + straying(problem, step) * unfrozen
                        : unfrozen);
    }

    @Override
    public boolean gainsFromLanes(Problem problem, double step) {
        return !problem.isLarge() || (frozenAt(problem).isPresent() && straying(problem, step) < MOSTLY_FROZEN);
    }

    /** The share of steps that cannot use the frozen Jacobian. One population that strays is enough, so it grows with their number. */
    private static double straying(Problem problem, double step) {
        if (!problem.isLarge() || problem.stationary() || problem.noise().isEmpty()) {
            return 0;
        }
        NoiseEffects.Place centre = problem.noiseEffects().places().get(0);
        double radius = Trapezoid.frozenRadius(substeps(problem, step));
        return Math.min(
                1,
                IntStream.range(0, problem.size())
                        .mapToDouble(i -> radius * centre.visit().state()[i] / centre.spread()[i])
                        .filter(deviations -> deviations < FAR)
                        .map(deviations -> Erf.erfc(deviations / Math.sqrt(2)))
                        .sum());
    }

    private static double bytesOfSchedule(Problem problem, int substeps) {
        return BYTES_PER_ENTRY * substeps * problem.implicitCost().factors().entries();
    }

    @Override
    public double sharedBytes(Problem problem, double step) {
        return bytesOfSchedule(problem, frozenAt(problem).isPresent() ? substeps(problem, step) + 1 : 0);
    }

    @Override
    public void requireUsable(Problem problem, double step) {
        Limits.requireMemory(
                sharedBytes(problem, step) + problem.implicitCost().bytes(),
                key() + " for " + problem.size() + " populations");
    }

    /** Past these sizes it used to be refused, or would not have finished, and so has no results to keep. */
    @Override
    public boolean needsLastingEstimates(Problem problem, boolean stepGiven) {
        return sharesJacobian
                && problem.size() <= Limits.DENSE
                && (stepGiven || problem.end() * problem.startSpectrum().fastest() <= MOST_LASTING_STIFFNESS);
    }

    @Override
    public Bias bias(Problem problem, double step, double enough) {
        TrapezoidBias estimate = new TrapezoidBias(problem, step);
        if (problem.stationary() && sharesJacobian) {
            return estimate.ofCycle(schedule(problem, step));
        }
        Regime regime = problem.regime();
        double ringing =
                wellDamped(problem).isPresent() ? 0 : SHARE_OF_TIMESCALE / ringingStep(problem, regime.modes());
        // Its sub-steps would adapt within a window, but do not see one coming. An explicit step shows how narrow it
        // is.
        Bias bias = estimate.ofRun(
                        frozenAt(problem),
                        step * Math.max(ringing, regime.pilot().cycleRate()))
                .max(TransientBias.ofWindows(new SplittingMethod(), problem, step));
        double escape = regime.escapeRate(problem) * step;
        bias = bias.max(regime.ofEscape(problem, escape * escape / 12));
        if (bias.size() <= enough && problem.equations().switches().isPresent()) {
            bias = bias.max(TransientBias.of(this, problem, step));
        }
        return bias.size() > enough ? bias : bias.max(AccumulatedBias.of(this, problem, step));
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
        if (!stepGiven && sharesJacobian) {
            return cycling(problem, step);
        }
        SubstepSchedule schedule =
                Trapezoid.Anchor.at(problem.system(), problem.start(), step).schedule();
        return StationarySampling.of(
                this,
                problem,
                step,
                schedule.size(),
                schedule.decay(problem.modesWithColours()),
                cost(problem, step) / substeps(problem, step));
    }

    /** The step at which one pass through a schedule wipes the memory of even the slowest mode. */
    public static double decorrelatingStep(Problem problem) {
        return 2 / problem.modesWithColours().slowest();
    }

    /** Steps that halve from the given one down to the fastest timescale, with the Jacobian frozen at the start. */
    public static SubstepSchedule schedule(Problem problem, double longest) {
        double fastest = problem.modesWithColours().fastest();
        Limits.requireMemory(bytesOfSchedule(problem, SubstepSchedule.length(longest * fastest)), "Validation");
        return SubstepSchedule.between(problem.equations(), problem.start(), longest, 2 / fastest);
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
                schedule.duration(),
                schedule.size(),
                schedule.decay(problem.modesWithColours()),
                substepCost(problem),
                block -> new FrozenTrapezoid(block, problem.start(), schedule));
    }
}
