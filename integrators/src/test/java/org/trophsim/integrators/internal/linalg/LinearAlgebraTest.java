package org.trophsim.integrators.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class LinearAlgebraTest {
    private static Matrix stable(int n, long seed) {
        Random random = new Random(seed);
        return Matrix.from(n, n, (i, j) -> random.nextGaussian() - (i == j ? 2 * Math.sqrt(n) + 2 : 0));
    }

    @Property(seed = "1", tries = 30)
    void lyapunovAgreesWithTheKroneckerForm(@ForAll @IntRange(min = 1, max = 7) int n, @ForAll long seed) {
        Matrix j = stable(n, seed);
        Matrix q = Matrix.from(n, n, (a, b) -> a == b ? a + 1 : 0.3);
        Matrix kronecker = Matrix.from(
                n * n,
                n * n,
                (r, c) -> (r % n == c % n ? j.get(r / n, c / n) : 0) + (r / n == c / n ? j.get(r % n, c % n) : 0));
        double[] expected = new LUDecomposition(MatrixUtils.createRealMatrix(kronecker.toArrays()))
                .getSolver()
                .solve(new ArrayRealVector(q.scaled(-1).data()))
                .toArray();
        assertThat(new Lyapunov(j).solve(q).data()).containsExactly(expected, within(1e-11));
    }

    @Test
    void theBlockedSolveRecoversAKnownCovariance() {
        int n = 211;
        Matrix c = Matrix.from(n, n, (a, b) -> Math.pow(0.3, Math.abs(a - b)));
        Matrix j = stable(n, 2);
        Matrix half = Matrix.of(MatrixUtils.createRealMatrix(j.toArrays())
                .multiply(MatrixUtils.createRealMatrix(c.toArrays()))
                .getData());
        assertThat(new Lyapunov(j)
                        .solve(half.plus(1, half.transposed()).scaled(-1))
                        .data())
                .containsExactly(c.data(), within(1e-12));
    }

    @Test
    void whereNoNoiseArrivesTheCovarianceIsExactlyZero() {
        Matrix c = new Lyapunov(Matrix.of(new double[] {-1, 5}, new double[] {0, -2}))
                .solve(Matrix.of(new double[] {4, 0}, new double[] {0, 0}));
        assertThat(c.data()).containsExactly(2, 0, 0, 0);
    }

    @Test
    void theExponentialKeepsASlowModeBesideAFastOne() {
        Matrix result = new Exponential(Matrix.of(new double[] {-1e8, 1e8}, new double[] {0, -1e-7}), 1e7)
                .times(Matrix.of(new double[] {0}, new double[] {1}));
        assertThat(result.data()).containsExactly(new double[] {Math.exp(-1), Math.exp(-1)}, within(1e-12));
    }

    @Property(seed = "3", tries = 30)
    void luAgreesWithCommonsMath(@ForAll @IntRange(min = 1, max = 12) int n, @ForAll long seed) {
        Matrix a = stable(n, seed);
        Matrix reversed = Matrix.from(n, n, (i, j) -> a.get(n - 1 - i, j));
        double[] b = new Random(seed).doubles(n).toArray();
        double[] expected = new LUDecomposition(MatrixUtils.createRealMatrix(reversed.toArrays()))
                .getSolver()
                .solve(new ArrayRealVector(b))
                .toArray();
        Lu lu = new Lu(n);
        assertThat(lu.factor(0, 1, reversed)).isTrue();
        lu.solve(b);
        assertThat(b).containsExactly(expected, within(1e-11));
    }
}
