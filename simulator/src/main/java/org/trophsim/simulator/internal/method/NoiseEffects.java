package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.noise.LocalVariance;
import org.trophsim.integrators.internal.noise.NoiseSource;

/** How far the noise takes a system from its noiseless path, and what rates it meets there. */
final class NoiseEffects {
    /** Nonlinear effects are taken to be this multiple of the largest squared CV, up to one. */
    private static final double NONLINEARITY_PER_VARIANCE = 10;

    /** Below this nonlinearity the rates are those of the noiseless path. */
    private static final double NEARLY_LINEAR = 1e-3;

    /** Above this nonlinearity the noise can lead to quite other states, and a short noisy run looks for them. */
    private static final double STRONGLY_NONLINEAR = 0.2;

    /** Rates are probed this many standard deviations away, with the CV counted up to a limit. */
    private static final double PROBE_DEVIATIONS = 2;

    private static final double LARGEST_PROBED_CV = 1.5;
    private static final int EXCURSION_ROUNDS = 4;

    /** A population below this share of its peak is rare, and no longer described by the state at the centre. */
    private static final double RARE = 0.1;

    /** A population that ends below this share of its peak is on its way out. */
    private static final double DWINDLED = 1e-3;

    /**
     * The conditions at one state.
     *
     * @param spread each population's standard deviation about it
     * @param rate the fastest rate at the state itself
     * @param nonlinearity from zero where the system is linear, to one
     * @param noisyRate the fastest rate that the noise leads to, plus the rate at which it changes a population by its own size
     */
    record Place(PilotRun.Visit visit, double[] spread, double rate, double nonlinearity, double noisyRate) {}

    private final Problem problem;
    private final Regime regime;
    private final Map<PilotRun.Visit, Mixing> mixing = new HashMap<>();
    private final List<Place> places;

    NoiseEffects(Problem problem) {
        this.problem = problem;
        regime = problem.regime();
        places = Stream.concat(Stream.of(regime.centre()), regime.transientStates().stream())
                .map(this::examine)
                .toList();
    }

    /** The centre, and then the passing states. */
    List<Place> places() {
        return places;
    }

    private Place examine(PilotRun.Visit visit) {
        double[] x = visit.state();
        boolean centre = visit.equals(regime.centre());
        double[] spread = spreadAfter(visit, problem.end());
        double rate = centre ? regime.modes().fastest() : Rates.fastest(problem.equations(), visit.time(), x);
        double nonlinearity = Math.min(1, NONLINEARITY_PER_VARIANCE * Math.pow(largestCv(x, spread), 2));
        double noisyRate = rate;
        double[] high = x;
        if (nonlinearity > NEARLY_LINEAR) {
            // An excursion lasts as long as the rates allow, and raises those rates, so the two are settled together.
            double duration = Math.min(problem.end(), 1 / rate);
            for (int round = 0; round < EXCURSION_ROUNDS; round++) {
                high = probe(x, spread, duration, i -> true);
                noisyRate = Math.max(rate, Rates.fastest(problem.equations(), visit.time(), high));
                duration = Math.min(problem.end(), Math.sqrt(duration / noisyRate));
            }
            for (IntPredicate raised : List.<IntPredicate>of(
                    i -> false, i -> Integer.bitCount(i) % 2 == 0, i -> Integer.bitCount(i) % 2 == 1)) {
                noisyRate = Math.max(
                        noisyRate,
                        Rates.fastest(problem.equations(), visit.time(), probe(x, spread, duration, raised)));
            }
        }
        double withNoise = noisyRate + noiseRate(high, Math.min(problem.end(), 1 / noisyRate));
        if (centre && nonlinearity > STRONGLY_NONLINEAR) {
            withNoise += Math.max(0, NoisyPilotRun.typicalRate(problem, visit, withNoise) - noisyRate);
        }
        return new Place(visit, spread, rate, nonlinearity, withNoise);
    }

    private double noiseRate(double[] x, double time) {
        LocalVariance variance = problem.noise().localVarianceOver(time);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> variance.relativeAt(i, x[i]))
                .max()
                .orElse(0);
    }

    /** A state with some populations pushed up by the noise and the rest down. A rare one can rise by far more than its own size. */
    private double[] probe(double[] x, double[] spread, double duration, IntPredicate raised) {
        LocalVariance variance = problem.noise().localVarianceOver(duration);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> {
                    if (problem.equations().signed(i)) {
                        return x[i]
                                + (raised.test(i) ? PROBE_DEVIATIONS : -PROBE_DEVIATIONS)
                                        * Math.min(spread[i], LARGEST_PROBED_CV * Math.max(1, Math.abs(x[i])));
                    }
                    if (x[i] == 0) {
                        return 0;
                    }
                    double factor = 1 + PROBE_DEVIATIONS * Math.min(LARGEST_PROBED_CV, spread[i] / x[i]);
                    return raised.test(i)
                            ? Math.max(
                                    x[i] * factor,
                                    variance.root()[i] * duration + Math.sqrt(variance.constant()[i] * duration))
                            : x[i] / factor;
                })
                .toArray();
    }

    private double largestCv(double[] x, double[] spread) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> cv(i, x[i], spread[i]))
                .max()
                .orElse(0);
    }

    /** Nothing says on what scale a signed variable's equation bends, so near zero it counts as fully nonlinear. */
    private double cv(int i, double x, double spread) {
        if (problem.equations().signed(i)) {
            return spread > 0 ? spread / Math.max(Math.abs(x), spread) : 0;
        }
        return x > 0 ? spread / x : 0;
    }

    /**
     * The standard deviations that the noise builds up within a time. Where the linearised system is not at hand, each population
     * is taken alone, and held back by its own regulation or else by the slowest mode. That errs on the high side, and by far where dispersal is fast, so a long run allows for {@link Mixing}.
     */
    private double[] spreadAfter(PilotRun.Visit visit, double time) {
        if (visit.equals(regime.centre()) && regime.linear().isPresent()) {
            return regime.linear().get().spreadAfter(time);
        }
        double[] x = visit.state();
        double[] hold = holdAt(visit);
        IntToDoubleFunction unmixed = problem.surveyPays()
                ? mixing.computeIfAbsent(visit, this::mixingAt).shareAfter(time)
                : i -> 1;
        double[] variance = new double[x.length];
        for (NoiseSource source : problem.noise().sources()) {
            for (int k = 0; k < source.components().length; k++) {
                int i = source.components()[k];
                double memory = Math.min(time, 1 / hold[i]);
                variance[i] += Math.pow(source.amplitude(k, x), 2)
                        * (memory < time && !source.coloured() ? memory / 2 : memory)
                        * source.whiteShare(memory)
                        * (isIndependent(source) ? unmixed.applyAsDouble(i) : 1);
            }
        }
        return Arrays.stream(variance).map(Math::sqrt).toArray();
    }

    /** The rate at which each population is held back: by its own regulation, or else by the slowest mode. */
    private double[] holdAt(PilotRun.Visit visit) {
        Dispersal dispersal = problem.equations().dispersal();
        double[] regulation = IntStream.range(0, problem.size())
                .mapToDouble(i -> -dispersal.outflow(i))
                .toArray();
        problem.equations().jacobian(visit.time(), visit.state(), (i, j, value) -> regulation[i] -= i == j ? value : 0);
        return Arrays.stream(regulation)
                .map(own -> Math.max(0, Math.max(own, regime.slowestDecay())))
                .toArray();
    }

    /** What stands in for named noise does not show its correlations, so only the built-in sources count. */
    private boolean isIndependent(NoiseSource source) {
        return !source.correlated() && problem.system().diffusion().sources().contains(source);
    }

    private Mixing mixingAt(PilotRun.Visit visit) {
        LocalVariance noise = problem.noise().localVariance(source -> isIndependent(source) ? 1 : 0);
        return new Mixing(
                problem.equations().dispersalAt(visit.time(), visit.state()),
                holdAt(visit),
                IntStream.range(0, problem.size())
                        .mapToDouble(i -> noise.at(i, Math.abs(visit.state()[i])))
                        .toArray(),
                problem.end());
    }

    /** The largest squared CV that builds up within one step of the given length. */
    double varianceWithin(double step) {
        return places.stream()
                .mapToDouble(place -> Math.pow(largestCv(place.visit.state(), spreadAfter(place.visit, step)), 2))
                .max()
                .orElse(0);
    }

    /**
     * The largest squared CV, anywhere on the way, of the modes that a step does not resolve. Their variance is complete after one
     * step, while that of slower modes doubles in a second one, which tells the two apart.
     */
    double unresolvedVariance(double step) {
        double largest = 0;
        for (Place place : places) {
            double[] x = place.visit.state();
            double[] once = spreadAfter(place.visit, step);
            double[] twice = spreadAfter(place.visit, 2 * step);
            for (int i = 0; i < x.length; i++) {
                largest = Math.max(largest, 2 * Math.pow(cv(i, x[i], once[i]), 2) - Math.pow(cv(i, x[i], twice[i]), 2));
            }
        }
        LocalVariance variance = problem.noise().localVarianceOver(step);
        for (int i = 0; i < problem.size(); i++) {
            double lowest = regime.pilot().lowest(i);
            if (lowest < RARE * regime.pilot().highest(i) && variance.reachesZero(i)) {
                // Noise that can reach zero grows in importance as a population gets rare, and nothing regulates it
                // there.
                largest = Math.max(largest, lowest == 0 ? 1 : variance.relativeAt(i, lowest) * step);
            }
        }
        return largest;
    }

    /** The largest CV at the centre, leaving out the populations that have dwindled on the way there. */
    double cvOfTheCommon() {
        double[] x = regime.centre().state();
        return largestCv(
                IntStream.range(0, x.length)
                        .mapToDouble(i -> x[i] < DWINDLED * regime.pilot().highest(i) ? 0 : x[i])
                        .toArray(),
                places.get(0).spread);
    }

    /** The largest CV at the centre. */
    double cv() {
        return largestCv(regime.centre().state(), places.get(0).spread);
    }
}
