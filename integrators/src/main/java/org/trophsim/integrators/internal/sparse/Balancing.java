package org.trophsim.integrators.internal.sparse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * Rescales the components of a landscape's Jacobian so that it is as near to symmetric as it simply can be. That keeps the eigenvalues,
 * and keeps rounding from moving them. Measuring each population against its own biomass would do the opposite where that falls steeply.
 */
final class Balancing {
    /** A rescaling that swells the entries by more than this is not made. */
    private static final double MOST_SWELLING = 2;

    private Balancing() {}

    /** The block is the number of species in a patch, and the units are the sizes of the populations. */
    static SparseMatrix of(SparseMatrix matrix, int block, double[] units) {
        double[] largest = new double[block];
        IntStream.range(0, units.length).forEach(i -> largest[i % block] = Math.max(largest[i % block], units[i]));
        SparseMatrix bySpecies = milder(
                matrix,
                matrix.map((i, j, value) -> value == 0 ? 0 : value * (largest[j % block] / largest[i % block])));
        double[] height = heights(bySpecies, block);
        return milder(
                bySpecies,
                bySpecies.map((i, j, value) ->
                        value == 0 ? 0 : value * StrictMath.exp(height[j / block] - height[i / block])));
    }

    private static SparseMatrix milder(SparseMatrix before, SparseMatrix after) {
        return after.norm() <= MOST_SWELLING * before.norm() ? after : before;
    }

    /** The logarithm of a scale for each patch that makes the links of a spanning tree equally strong both ways, as along a river. */
    private static double[] heights(SparseMatrix matrix, int block) {
        SparseMatrix.Builder between = new SparseMatrix.Builder(matrix.size() / block);
        matrix.forEach(
                (i, j, value) -> between.add(i / block, j / block, i / block == j / block ? 0 : Math.abs(value)));
        SparseMatrix links = between.build();
        double[] height = new double[links.size()];
        boolean[] reached = new boolean[height.length];
        Deque<Integer> front = new ArrayDeque<>();
        for (int first = 0; first < height.length; first++) {
            if (!reached[first]) {
                reached[first] = true;
                front.add(first);
            }
            while (!front.isEmpty()) {
                int patch = front.poll();
                for (int k = links.start()[patch]; k < links.start()[patch + 1]; k++) {
                    int other = links.column()[k];
                    double back = links.get(other, patch);
                    if (!reached[other] && back > 0) {
                        reached[other] = true;
                        height[other] = height[patch] + StrictMath.log(back / links.value()[k]) / 2;
                        front.add(other);
                    }
                }
            }
        }
        return height;
    }
}
