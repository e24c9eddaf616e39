package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.sparse.Elimination;
import org.trophsim.integrators.internal.sparse.SparseLu;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * By how much dispersal evens out noise that is independent between patches. A few probes follow dx = (M - H) x dt + noise, in
 * which each population is held back by its own rate H. They take trapezoid steps that grow fourfold, and so pass every timescale.
 * This only sizes steps. The largest of many such estimates errs on the high side.
 */
final class Mixing {
    private static final int PROBES = 32;
    private static final double GROWTH = 4;

    /** Dispersal matters once it has moved each individual about this often within a population's memory. */
    private static final double LEAST_MOVES = 10;

    /** For each time, each population's variance as a share of what it would be alone. */
    private final NavigableMap<Double, double[]> shares = new TreeMap<>();

    /**
     * Probes up to the given time.
     *
     * @param hold the rate at which each population is held back
     * @param variance what the noise adds to each per unit time
     */
    Mixing(Dispersal dispersal, double[] hold, double[] variance, double end) {
        int size = hold.length;
        double fastest =
                IntStream.range(0, size).mapToDouble(dispersal::outflow).max().orElse(0);
        double longest = Math.min(end, GROWTH / Arrays.stream(hold).min().orElse(0));
        if (fastest * longest < LEAST_MOVES) {
            return;
        }
        Consumer<JacobianEntries> report = entries -> {
            dispersal.forEach(entries);
            IntStream.range(0, size).forEach(i -> entries.add(i, i, -hold[i]));
        };
        SparsityPattern pattern = SparsityPattern.of(size, report);
        double[] entries = pattern.fill(report).value();
        SparseLu lu = new SparseLu(Elimination.of(pattern, 1));
        SplittableRandom random = new SplittableRandom(1);
        double[][] probes = new double[PROBES][size];
        double[] middle = new double[size];
        for (double time = 0, step = 0.5 / fastest;
                time < longest && lu.factor(1, -step / 2, entries);
                step = (GROWTH - 1) * time) {
            time += step;
            double[] share = new double[size];
            for (double[] x : probes) {
                for (int i = 0; i < size; i++) {
                    middle[i] = x[i] + Math.sqrt(step * variance[i]) * (random.nextBoolean() ? 0.5 : -0.5);
                }
                lu.solve(middle);
                for (int i = 0; i < size; i++) {
                    x[i] = 2 * middle[i] - x[i];
                    share[i] += x[i] * x[i] / PROBES;
                }
            }
            for (int i = 0; i < size; i++) {
                double alone = variance[i] * time / (1 + 2 * hold[i] * time);
                share[i] = share[i] < alone ? share[i] / alone : 1;
            }
            shares.put(time, share);
        }
    }

    /** The share of a population's variance that is left, at a time after a start without scatter. It errs high between the probed times. */
    IntToDoubleFunction shareAfter(double time) {
        Map.Entry<Double, double[]> probed = shares.floorEntry(time);
        return i -> probed == null ? 1 : probed.getValue()[i];
    }
}
