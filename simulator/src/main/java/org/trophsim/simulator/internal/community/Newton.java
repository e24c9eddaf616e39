package org.trophsim.simulator.internal.community;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;

/** Newton's method for an equilibrium. Every test is relative, so nothing depends on the units of time or biomass. */
public final class Newton {
    private static final int MOST_ITERATIONS = 40;

    /** One iteration takes at most this share from a population. */
    private static final double LARGEST_FALL = 0.9;

    private Newton() {}

    /**
     * The equilibrium near a guess at which the guess's positive populations stay positive and its zeros stay zero. It
     * solves f_i/x_i = 0, which is linear without dispersal and has no false roots at zero. For a signed variable it solves f_i = 0.
     */
    public static Optional<double[]> solve(Equations equations, double[] guess) {
        return solve(equations, new double[guess.length], guess);
    }

    /** The same under a constant inflow. */
    public static Optional<double[]> solve(Equations equations, double[] inflow, double[] guess) {
        return solve(equations, Linearisation.of(equations, false), inflow, guess);
    }

    /** The same with the given kind of factors, which changes only the rounding. */
    static Optional<double[]> solve(Equations equations, Linearisation linear, double[] inflow, double[] guess) {
        return amongThePresent(equations, linear, inflow, guess).filter(x -> {
            double[] rate = new double[x.length];
            equations.drift(0, x, rate);
            return IntStream.range(0, x.length)
                    .allMatch(i -> x[i] > 0 || rate[i] + inflow[i] == 0 || equations.signed(i));
        });
    }

    /** The same whatever the rates of the zeros are, which a harvest may hold there. */
    public static Optional<double[]> amongThePresent(
            Equations equations, Linearisation linear, double[] inflow, double[] guess) {
        double[] x = guess.clone();
        IntPredicate live = i -> guess[i] > 0 || equations.signed(i);
        double[] rate = new double[x.length];
        double last = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            equations.drift(0, x, rate);
            Arrays.setAll(rate, i -> rate[i] + inflow[i]);
            double[] unit = equations.units(x);
            linear.evaluate(0, x);
            // A population that stays zero gets an equation that says so.
            linear.change((i, j, slope) -> live.test(i) && live.test(j)
                    ? slope * unit[j] - (i == j && !equations.signed(i) ? rate[i] : 0)
                    : i == j ? 1 : 0);
            if (!linear.factor(0, -1)) {
                return Optional.empty();
            }
            double[] change = IntStream.range(0, x.length)
                    .mapToDouble(i -> live.test(i) ? rate[i] : 0)
                    .toArray();
            linear.solve(change);
            double size = Arrays.stream(change).map(Math::abs).reduce(0, Math::max);
            if (!Double.isFinite(size)) {
                return Optional.empty();
            }
            // Small corrections that have stopped shrinking are rounding error.
            if (size < 1e-15 || (size < 1e-9 && size > last / 2)) {
                return Optional.of(x);
            }
            double steepestFall = -IntStream.range(0, x.length)
                    .filter(i -> !equations.signed(i))
                    .mapToDouble(i -> change[i])
                    .min()
                    .orElse(0);
            double damping = 1 / Math.max(1, steepestFall / LARGEST_FALL);
            for (int i = 0; i < x.length; i++) {
                x[i] += damping * change[i] * unit[i];
            }
            last = size;
        }
        return Optional.empty();
    }
}
