package org.trophsim.integrators.internal.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Eigenvalues, the largest real part first. */
public record Spectrum(double[] real, double[] imaginary) {
    /** Up to this size pure Java finishes before OpenBLAS has loaded. */
    static final int SMALL = 40;

    /** Parts of an eigenvalue below this share of the spectral radius are rounding error. */
    private static final double RESOLUTION = 4e-16;

    public static Spectrum sorted(double[] real, double[] imaginary) {
        int[] order = IntStream.range(0, real.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> -real[i]).thenComparingDouble(i -> -imaginary[i]))
                .mapToInt(i -> i)
                .toArray();
        return new Spectrum(
                Arrays.stream(order).mapToDouble(i -> real[i]).toArray(),
                Arrays.stream(order).mapToDouble(i -> imaginary[i]).toArray());
    }

    /** Eigenvalues good enough to choose a step by, without loading LAPACK for a small, mild matrix. */
    public static Spectrum estimate(Matrix a) {
        double norm = a.norm();
        if (norm == 0) {
            return new Spectrum(new double[a.rows()], new double[a.rows()]);
        }
        if (a.rows() > SMALL) {
            return Lapack.eigenvalues(a);
        }
        try {
            // The library's thresholds are absolute, so it gets a matrix of norm one and is trusted well above them.
            EigenDecomposition eigen = new EigenDecomposition(
                    MatrixUtils.createRealMatrix(a.scaled(1 / norm).toArrays()));
            Spectrum spectrum = sorted(
                    Arrays.stream(eigen.getRealEigenvalues()).map(v -> v * norm).toArray(),
                    Arrays.stream(eigen.getImagEigenvalues()).map(v -> v * norm).toArray());
            return Arrays.stream(spectrum.real).allMatch(v -> Math.abs(v) > 1e-6 * norm)
                    ? spectrum
                    : Lapack.eigenvalues(a);
        } catch (MathIllegalStateException | MathArithmeticException e) {
            return Lapack.eigenvalues(a);
        }
    }

    /** These eigenvalues, and a mode that decays at each of the given rates. */
    public Spectrum withDecaying(DoubleStream rates) {
        double[] all = DoubleStream.concat(Arrays.stream(real), rates.map(rate -> -rate))
                .toArray();
        return sorted(all, Arrays.copyOf(imaginary, all.length));
    }

    public int size() {
        return real.length;
    }

    public double modulus(int i) {
        return Math.hypot(real[i], imaginary[i]);
    }

    /** The spectral radius. */
    public double fastest() {
        return IntStream.range(0, size()).mapToDouble(this::modulus).max().orElse(0);
    }

    public double slowest() {
        return IntStream.range(0, size()).mapToDouble(this::modulus).min().orElse(0);
    }

    /** Whether every mode decays, by more than rounding could account for. */
    public boolean stable() {
        return size() > 0 && real[0] < -RESOLUTION * fastest();
    }

    /** Whether some mode grows, by more than rounding could account for. */
    public boolean unstable() {
        return size() > 0 && real[0] > RESOLUTION * fastest();
    }

    /** The step beyond which Euler's method amplifies a mode that loses at least the given share of itself per radian. */
    public double eulerLimit(double leastDamping) {
        double limit = Double.POSITIVE_INFINITY;
        for (int i = 0; i < size(); i++) {
            double modulus = modulus(i);
            if (-real[i] > leastDamping * modulus) {
                limit = Math.min(limit, -2 * real[i] / modulus / modulus);
            }
        }
        return limit;
    }
}
