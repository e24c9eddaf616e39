package org.trophsim.validation.internal.bifurcation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Newton;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.sweep.SweptKey;
import org.trophsim.validation.internal.attractor.LastingSystem;

/**
 * The noiseless model as a function of the swept key, under the presses that never end. It counts the equilibria that it is asked for,
 * so that the effort is bounded in the same way on every machine.
 */
final class SweptModel {
    /** Beyond this size, the effort allows too few whole spectra to follow a branch. */
    static final int MOST_POPULATIONS = 300;

    /** Changes are located to this share of the {@link #scale}. */
    static final double PRECISION = 1e-9;

    /** Equilibria within this {@link #distance} are the same. */
    static final double SAME = 1e-6;

    private static final int MOST_SOLUTIONS = 5000;

    /** Divided by the size to the power 2.5, this gives a number of spectra that take some seconds. */
    private static final double EFFORT = 2e8;

    private static final int MOST_KEPT = 400;

    /** Rates below this share of their terms are rounding error. */
    private static final double AT_REST = 1e-14;

    private final SweptKey key;
    private final Labels labels;
    private final double[] values;
    private final boolean[] signed;
    private final Map<Double, Optional<LastingSystem>> systems = new LinkedHashMap<>(16, 0.75f, true);
    private int left;

    /** The values are those of the sweep's points, in rising order. The scenario is that of any of them. */
    SweptModel(SweptKey key, Scenario example, double[] values) {
        this.key = key;
        this.values = values;
        labels = example.labels();
        signed = new boolean[labels.populations()];
        for (int i = 0; i < signed.length; i++) {
            signed[i] = example.community().equations().signed(i);
        }
        left = (int) Math.min(MOST_SOLUTIONS, EFFORT / StrictMath.pow(signed.length, 2.5));
    }

    Labels labels() {
        return labels;
    }

    /** How many more equilibria may be sought. */
    int left() {
        return left;
    }

    boolean isSpent() {
        return left <= 0;
    }

    /** What differences of the key are measured against: its own size, or near zero a share of the spacing of the points. */
    double scale(double value) {
        int place = Arrays.binarySearch(values, value);
        int above = Math.max(1, Math.min(values.length - 1, place < 0 ? -place - 1 : place));
        return Math.max(Math.abs(value), (values[above] - values[above - 1]) / 100);
    }

    /** Empty if the model changes in time. */
    static Optional<LastingSystem> unforced(Scenario scenario) {
        return scenario.community().equations().dependsOnTime()
                        || !scenario.lastingForces().isEmpty()
                ? Optional.empty()
                : LastingSystem.of(scenario, new double[scenario.community().size()]);
    }

    private Optional<LastingSystem> system(double value) {
        Optional<LastingSystem> system = systems.computeIfAbsent(
                value,
                at -> key.read(at)
                        .filter(scenario -> scenario.labels().equals(labels))
                        .flatMap(SweptModel::unforced));
        if (systems.size() > MOST_KEPT) {
            systems.remove(systems.keySet().iterator().next());
        }
        return system;
    }

    /** The equilibrium near a guess, with the same populations absent. */
    Optional<double[]> root(double value, double[] guess) {
        if (IntStream.range(0, guess.length)
                .anyMatch(i -> !Double.isFinite(guess[i]) || (guess[i] < 0 && !signed[i]))) {
            return Optional.empty();
        }
        return system(value)
                .flatMap(system -> SweptKey.attempt(() -> Newton.amongThePresent(
                                system.equations(), Linearisation.of(system.equations(), false), system.inflow(), guess)
                        .or(() -> Optional.of(guess).filter(x -> isAtRest(system, x)))
                        .filter(x -> sameResidents(x, guess) && nothingArrives(system, x))));
    }

    /** Newton's method fails at a singular Jacobian, even if the guess is exact. */
    private static boolean isAtRest(LastingSystem system, double[] x) {
        double[] rate = system.rates(0, x);
        double[] terms = new double[x.length];
        system.equations().jacobian(0, x, (i, j, slope) -> terms[i] += Math.abs(slope * x[j]));
        return IntStream.range(0, x.length)
                .allMatch(i -> system.isAbsent(x, i) || Math.abs(rate[i]) <= AT_REST * terms[i]);
    }

    /** A harvest may hold a population at zero, but an inflow does not leave it there. */
    private static boolean nothingArrives(LastingSystem system, double[] x) {
        double[] rate = system.rates(0, x);
        return IntStream.range(0, x.length).noneMatch(i -> system.isAbsent(x, i) && rate[i] > 0);
    }

    /** The same with its stability, if it passes a test. Each call counts towards the effort. */
    Optional<SteadyState> solve(double value, double[] guess, Predicate<double[]> accepted) {
        left--;
        return root(value, guess).filter(accepted).flatMap(x -> examine(value, x));
    }

    Optional<SteadyState> examine(double value, double[] x) {
        return system(value)
                .flatMap(system -> SweptKey.attempt(() -> SteadyState.of(value, system, labels.speciesCount(), x)));
    }

    /** What the search for the equilibrium with every population present finds. It knows nothing of presses. */
    Optional<double[]> interior(double value) {
        left -= 50;
        return key.read(value)
                .filter(scenario -> scenario.labels().equals(labels))
                .flatMap(scenario -> SweptKey.attempt(() -> Optional.of(Equilibrium.of(scenario.community()))))
                .filter(Equilibrium::feasible)
                .map(Equilibrium::biomass);
    }

    boolean isSigned(int population) {
        return signed[population];
    }

    boolean isInterior(double[] x) {
        return IntStream.range(0, x.length).allMatch(i -> signed[i] || x[i] > 0);
    }

    boolean sameResidents(double[] a, double[] b) {
        return IntStream.range(0, a.length).allMatch(i -> signed[i] || (a[i] == 0) == (b[i] == 0));
    }

    /** The largest relative difference. A signed variable passes through zero, so it is measured against at least one. */
    double distance(double[] a, double[] b) {
        return distance(a, b, new double[a.length]);
    }

    /** The same where each component is measured against at least a given size. */
    double distance(double[] a, double[] b, double[] least) {
        return IntStream.range(0, a.length)
                .filter(i -> a[i] != b[i])
                .mapToDouble(i -> Math.abs(a[i] - b[i])
                        / Math.max(Math.max(Math.abs(a[i]), Math.abs(b[i])), Math.max(least[i], signed[i] ? 1 : 0)))
                .reduce(0, Math::max);
    }
}
