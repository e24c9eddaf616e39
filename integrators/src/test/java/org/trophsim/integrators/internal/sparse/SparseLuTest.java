package org.trophsim.integrators.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.TriangularFactors;

/** The factors are held against commons-math's dense solver, and against the residual where that would be too large. */
class SparseLuTest {
    /** Blocks on a random graph. A share of the diagonal is zero, so that pivots must be sought and put off. */
    private static SparseMatrix drawn(SplittableRandom random, int nodes, int block, double zeroDiagonals) {
        int size = nodes * block;
        SparseMatrix.Builder entries = new SparseMatrix.Builder(size);
        for (int i = 0; i < size; i++) {
            entries.add(i, i, random.nextDouble() < zeroDiagonals ? 0 : random.nextDouble(-1, 1));
            entries.add(i, (i + 1) % size, random.nextDouble(0.5, 1));
            entries.add(i, i - i % block + random.nextInt(block), random.nextDouble(-1, 1));
            if (random.nextInt(3) == 0) {
                entries.add(i, random.nextInt(size), random.nextDouble(-1, 1));
            }
        }
        return entries.build();
    }

    private static double[] byRecipe(TriangularFactors factors, double[] b) {
        double[] x = Arrays.stream(factors.source()).mapToDouble(i -> b[i]).toArray();
        for (int i : factors.order()) {
            x[i] += factors.lower().times(x)[i];
        }
        Arrays.setAll(x, i -> x[i] * factors.inverseDiagonal()[i]);
        for (int k = x.length - 1; k >= 0; k--) {
            x[factors.order()[k]] += factors.upper().times(x)[factors.order()[k]];
        }
        return x;
    }

    @Test
    void solvesWhatADenseSolverDoesHoweverManyPivotsAreMissing() {
        SplittableRandom random = new SplittableRandom(1);
        int compared = 0;
        for (int trial = 0; trial < 300; trial++) {
            int block = 1 + random.nextInt(5);
            SparseMatrix drawn = drawn(random, 1 + random.nextInt(25), block, trial % 3 / 2.0);
            SparsityPattern pattern = SparsityPattern.of(drawn.size(), drawn::forEach);
            SparseLu lu = new SparseLu(Elimination.of(pattern, block));
            for (double shift : new double[] {0, 3, 0.01}) {
                RealMatrix dense = MatrixUtils.createRealMatrix(drawn.toDense().toArrays())
                        .scalarMultiply(-2)
                        .add(MatrixUtils.createRealIdentityMatrix(drawn.size()).scalarMultiply(shift));
                RealMatrix inverse =
                        new LUDecomposition(dense, 1e-300).getSolver().getInverse();
                double[] b = random.doubles(drawn.size(), -1, 1).toArray();
                double[] expected = inverse.operate(b);
                double allowed = 1e-11 * dense.getNorm() * inverse.getNorm() * inverse.getNorm();
                assertThat(lu.factor(shift, -2, pattern.fill(drawn::forEach).value()))
                        .isTrue();
                assertThat(byRecipe(lu.triangular(), b)).containsExactly(expected, within(allowed));
                lu.solve(b);
                assertThat(b).containsExactly(expected, within(allowed));
                compared += allowed < 1e-4 ? 1 : 0;
            }
        }
        assertThat(compared).isGreaterThan(600);
    }

    @Test
    void aSingularOrUndefinedMatrixIsReported() {
        SparseMatrix twins =
                SparseMatrix.of(Matrix.of(new double[] {1, 2, 0}, new double[] {2, 4, 0}, new double[] {0, 1, 1}));
        SparsityPattern pattern = SparsityPattern.of(3, twins::forEach);
        SparseLu lu = new SparseLu(Elimination.of(pattern, 1));
        double[] entries = pattern.fill(twins::forEach).value();
        assertThat(lu.factor(0, 1, entries)).isFalse();
        assertThat(lu.factor(1, 1, entries)).isTrue();
        entries[1] = Double.NaN;
        assertThat(lu.factor(1, 1, entries)).isFalse();
    }

    /** A band would hold 2 n sqrt(n) entries, which is 2 million here. */
    @Test
    void theFactorsOfAGridAreFarSmallerThanItsBand() {
        int side = 100;
        SparsityPattern grid = SparsityPattern.of(side * side, entries -> {
            for (int i = 0; i < side * side; i++) {
                entries.add(i, i % side > 0 ? i - 1 : i, 1);
                entries.add(i, i >= side ? i - side : i, 1);
            }
        });
        assertThat(Elimination.of(grid, 1).cost().entries()).isBetween(1e5, 5e5);
    }
}
