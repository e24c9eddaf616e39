package org.trophsim.validation.internal.study;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;

/**
 * Signed, weighted, directed modularity, of Gómez, Jensen and Arenas (2009), doi:10.1103/PhysRevE.80.016114. Positive
 * effects within a module raise it and negative ones lower it, each against its own null model. Self-effects are left out.
 */
final class Modularity {
    /** What each pair adds by sharing a module, symmetrised. */
    private final Matrix gain;

    Modularity(Matrix weights) {
        int n = weights.rows();
        double[][] out = new double[2][n];
        double[][] in = new double[2][n];
        double[] total = new double[2];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double size = i == j ? 0 : Math.abs(weights.get(i, j));
                int sign = weights.get(i, j) > 0 ? 0 : 1;
                out[sign][i] += size;
                in[sign][j] += size;
                total[sign] += size;
            }
        }
        Matrix directed = Matrix.from(
                n,
                n,
                (i, j) -> (i == j ? 0 : weights.get(i, j))
                        - (total[0] > 0 ? out[0][i] * in[0][j] / total[0] : 0)
                        + (total[1] > 0 ? out[1][i] * in[1][j] / total[1] : 0));
        gain = directed.plus(1, directed.transposed()).scaled(0.5 / (total[0] + total[1]));
    }

    double of(int[] module) {
        double sum = 0;
        for (int i = 0; i < module.length; i++) {
            for (int j = 0; j < module.length; j++) {
                sum += module[i] == module[j] ? gain.get(i, j) : 0;
            }
        }
        return sum;
    }

    /** The best found by the Louvain method, doi:10.1088/1742-5468/2008/10/P10008: a lower bound on the maximum. */
    double best() {
        Matrix level = gain;
        while (true) {
            int[] module = moveNodes(level);
            int[] labels = Arrays.stream(module).distinct().sorted().toArray();
            if (labels.length == module.length) {
                double sum = Arrays.stream(level.diagonal()).sum();
                return sum < 1e-12 ? 0 : sum;
            }
            int[] index = Arrays.stream(module)
                    .map(m -> Arrays.binarySearch(labels, m))
                    .toArray();
            Matrix merged = Matrix.zeros(labels.length);
            for (int i = 0; i < index.length; i++) {
                for (int j = 0; j < index.length; j++) {
                    merged.add(index[i], index[j], level.get(i, j));
                }
            }
            level = merged;
        }
    }

    private static int[] moveNodes(Matrix gain) {
        int[] module = IntStream.range(0, gain.rows()).toArray();
        double[] pull = new double[module.length];
        boolean moved = true;
        while (moved) {
            moved = false;
            for (int i = 0; i < module.length; i++) {
                Arrays.fill(pull, 0);
                for (int j = 0; j < module.length; j++) {
                    pull[module[j]] += j == i ? 0 : gain.get(i, j);
                }
                for (int m = 0; m < pull.length; m++) {
                    if (pull[m] > pull[module[i]] + 1e-12) {
                        module[i] = m;
                        moved = true;
                    }
                }
            }
        }
        return module;
    }
}
