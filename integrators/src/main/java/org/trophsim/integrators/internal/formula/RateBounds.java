package org.trophsim.integrators.internal.formula;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Bounds on the size of some terms while time and the named sources of noise stay within ranges, and the state stays as it is. What
 * does not depend on the state is bounded once for each window of time. An instance serves one thread.
 */
public final class RateBounds {
    private final Term[] steps;
    private final int[][] operands;
    private final int[] roots;

    // The steps by kind: constants that differ by patch, what varies without the state, and what depends on the state.
    private final int[] byPatch;
    private final int[] drivers;
    private final int[] ofState;

    private final double[] low;
    private final double[] high;

    /** The bounds on the drivers in the current window, low and high in turn, patch by patch. */
    private final double[] remembered;

    public RateBounds(List<Term> rates, int patches) {
        List<Term> all = Term.closure(rates);
        Map<Term, Integer> position =
                IntStream.range(0, all.size()).boxed().collect(Collectors.toMap(all::get, k -> k));
        ToIntFunction<Term> placeOf = term -> position.getOrDefault(term, 0);
        steps = all.toArray(Term[]::new);
        operands = all.stream()
                .map(step -> Arrays.stream(step.operands).mapToInt(placeOf).toArray())
                .toArray(int[][]::new);
        roots = rates.stream().mapToInt(placeOf).toArray();
        byPatch = placesOf(all, step -> step.isConstant() && step.dependsOnPatch());
        drivers = placesOf(all, step -> !step.isConstant() && !step.dependsOnState());
        ofState = placesOf(all, Term::dependsOnState);
        low = all.stream()
                .mapToDouble(step -> step.isConstant() ? step.valueIn(0) : 0)
                .toArray();
        high = low.clone();
        remembered = new double[Math.multiplyExact(2 * drivers.length, patches)];
    }

    private static int[] placesOf(List<Term> all, Predicate<Term> kind) {
        return IntStream.range(0, all.size()).filter(k -> kind.test(all.get(k))).toArray();
    }

    /** Begins a window of time in a patch. The arrays bound the patch's named sources, from the given index on. */
    public void open(int patch, double from, double to, double[] noiseLow, double[] noiseHigh, int noiseAt) {
        enter(patch);
        Range time = new Range(from, to);
        int at = 2 * drivers.length * patch;
        for (int k : drivers) {
            Term step = steps[k];
            Series series = step.series;
            if (series != null) {
                set(k, Range.of(series, false, time, patch));
            } else if (step.operation == Operation.TIME) {
                set(k, time);
            } else if (step.operation == Operation.NOISE) {
                set(k, new Range(noiseLow[noiseAt + step.index], noiseHigh[noiseAt + step.index]));
            } else {
                compute(k);
            }
            remembered[at++] = low[k];
            remembered[at++] = high[k];
        }
    }

    /** A bound on the sum of the terms' magnitudes in a patch's window, or NaN. The patch's variables begin at the given index. */
    public double total(int patch, double[] state, int stateAt) {
        enter(patch);
        int at = 2 * drivers.length * patch;
        for (int k : drivers) {
            low[k] = remembered[at++];
            high[k] = remembered[at++];
        }
        for (int k : ofState) {
            if (steps[k].operation == Operation.STATE) {
                low[k] = state[stateAt + steps[k].index];
                high[k] = low[k];
            } else {
                compute(k);
            }
        }
        double total = 0;
        for (int root : roots) {
            total += Math.max(high[root], -low[root]);
        }
        return total;
    }

    /** The number of the term with the largest bound in the last call of {@link #total}. NaN counts as the largest. */
    public int largest() {
        return IntStream.range(0, roots.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.max(high[roots[k]], -low[roots[k]])))
                .orElse(0);
    }

    private void enter(int patch) {
        for (int k : byPatch) {
            low[k] = steps[k].valueIn(patch);
            high[k] = low[k];
        }
    }

    private void compute(int k) {
        int[] of = operands[k];
        Operation operation = steps[k].operation;
        int a = of[0];
        int b = of[Math.min(1, of.length - 1)];
        int c = of[of.length - 1];
        if (operation == Operation.LINEAR) {
            computeSum(k, of);
        } else if (low[a] == high[a] && low[b] == high[b] && low[c] == high[c]) {
            low[k] = operation.applyInLane(low[a], low[b], low[c]);
            high[k] = low[k];
        } else if (operation == Operation.MULTIPLY && low[a] > 0 && low[b] > 0) {
            // Most rates are such products, and this is far quicker than the general rule.
            low[k] = low[a] * low[b];
            high[k] = high[a] * high[b];
        } else {
            set(k, Range.of(operation, rangeOf(a), rangeOf(b), rangeOf(c)));
        }
    }

    private void computeSum(int k, int[] of) {
        low[k] = 0;
        high[k] = 0;
        for (int part = 0; part < of.length; part += 2) {
            double factor = low[of[part]];
            low[k] += factor * (factor < 0 ? high : low)[of[part + 1]];
            high[k] += factor * (factor < 0 ? low : high)[of[part + 1]];
        }
    }

    private Range rangeOf(int k) {
        return new Range(low[k], high[k]);
    }

    private void set(int k, Range range) {
        low[k] = range.low();
        high[k] = range.high();
    }
}
