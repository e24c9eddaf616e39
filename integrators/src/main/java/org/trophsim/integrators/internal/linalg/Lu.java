package org.trophsim.integrators.internal.linalg;

import java.util.stream.IntStream;

/**
 * A reusable LU factorisation with scaled partial pivoting. The implicit methods use it rather than LAPACK because it
 * allocates nothing and gives the same bits on every processor.
 */
public final class Lu {
    private final int size;
    private final double[][] factors;
    private final int[] source;
    private final double[] weight;
    private final double[] work;

    public Lu(int size) {
        this.size = size;
        factors = new double[size][size];
        source = new int[size];
        weight = new double[size];
        work = new double[size];
    }

    /** Factors shift I + scale A, and tells whether it is regular. */
    public boolean factor(double shift, double scale, Matrix a) {
        for (int i = 0; i < size; i++) {
            double[] row = factors[i];
            System.arraycopy(a.data(), i * size, row, 0, size);
            for (int j = 0; j < size; j++) {
                row[j] *= scale;
            }
            row[i] += shift;
            double largest = 0;
            for (int j = 0; j < size; j++) {
                largest = Math.max(largest, Math.abs(row[j]));
            }
            weight[i] = 1 / largest;
            source[i] = i;
        }
        for (int k = 0; k < size; k++) {
            if (!pivot(k)) {
                return false;
            }
            double[] pivotRow = factors[k];
            int end = size;
            while (pivotRow[end - 1] == 0) {
                end--;
            }
            for (int i = k + 1; i < size; i++) {
                double[] row = factors[i];
                if (row[k] != 0) {
                    row[k] /= pivotRow[k];
                    subtract(row, row[k], pivotRow, k + 1, end);
                }
            }
        }
        return true;
    }

    private static void subtract(double[] row, double multiple, double[] other, int from, int to) {
        for (int j = from; j < to; j++) {
            row[j] -= multiple * other[j];
        }
    }

    private boolean pivot(int k) {
        int best = k;
        double bestSize = 0;
        for (int i = k; i < size; i++) {
            double candidate = Math.abs(factors[i][k]) * weight[source[i]];
            if (candidate > bestSize) {
                best = i;
                bestSize = candidate;
            }
        }
        double[] row = factors[best];
        factors[best] = factors[k];
        factors[k] = row;
        int origin = source[best];
        source[best] = source[k];
        source[k] = origin;
        return bestSize > 0;
    }

    /** Overwrites b with the solution. */
    public void solve(double[] b) {
        for (int i = 0; i < size; i++) {
            work[i] = b[source[i]] - Vectors.dot(factors[i], work, 0, i);
        }
        for (int i = size - 1; i >= 0; i--) {
            b[i] = (work[i] - Vectors.dot(factors[i], b, i + 1, size)) / factors[i][i];
        }
    }

    /** The factors as sparse rows, for solving many systems side by side. */
    public TriangularFactors triangular() {
        return new TriangularFactors(
                source.clone(),
                IntStream.range(0, size).toArray(),
                SparseMatrix.of(Matrix.from(size, size, (i, j) -> j < i ? -factors[i][j] : 0)),
                IntStream.range(0, size).mapToDouble(i -> 1 / factors[i][i]).toArray(),
                SparseMatrix.of(Matrix.from(size, size, (i, j) -> j > i ? -factors[i][j] / factors[i][i] : 0)));
    }
}
