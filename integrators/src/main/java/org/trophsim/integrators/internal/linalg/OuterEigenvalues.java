package org.trophsim.integrators.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Estimates of the eigenvalues on the rim of a large sparse matrix's spectrum, by Arnoldi's method (1951), doi:10.1090/qam/42792.
 * It is run from a random vector, which finds the fastest modes, and again after that vector has followed dv/dt = J v for a
 * while, which leaves the least damped ones.
 */
public final class OuterEigenvalues {
    private static final int BASIS = 24;

    /** The time step of following the vector, as a share of the fastest timescale. It is short enough not to damp any mode much. */
    private static final double STEP = 0.8;

    private static final int[] STEPS_BEFORE_EACH_RUN = {0, 40, 360};

    /** In a very large matrix those steps are cut down to about this many multiply-adds. */
    private static final double MOST_OPERATIONS = 2e9;

    private static final int BALANCING_SWEEPS = 12;

    /** A new direction smaller than this, beside the spectral radius, shows that the basis holds whole modes. */
    private static final double EXHAUSTED = 1e-8;

    private OuterEigenvalues() {}

    /** The estimates, given that of the spectral radius. The radius itself is among them, as a decaying mode. */
    public static Spectrum of(SparseMatrix matrix, double radius) {
        List<double[]> found = new ArrayList<>(List.<double[]>of(new double[] {-radius, 0}));
        SparseMatrix a = balanced(matrix).scaled(1 / radius);
        double[] v = new SplittableRandom(1).doubles(a.size(), -1, 1).toArray();
        double share = Math.min(1, MOST_OPERATIONS / (1600.0 * (a.entries() + a.size())));
        for (int run = 0; run < STEPS_BEFORE_EACH_RUN.length && radius > 0; run++) {
            for (int k = 0; k < share * STEPS_BEFORE_EACH_RUN[run]; k++) {
                v = follow(a, v);
            }
            Spectrum ritz = Spectrum.estimate(hessenberg(a, v));
            IntStream.range(0, ritz.size())
                    .forEach(i -> found.add(new double[] {radius * ritz.real()[i], radius * ritz.imaginary()[i]}));
        }
        return Spectrum.sorted(
                found.stream().mapToDouble(value -> value[0]).toArray(),
                found.stream().mapToDouble(value -> value[1]).toArray());
    }

    /** Rescales the components until each row is about as large as its column, so that the units of biomass do not matter. */
    private static SparseMatrix balanced(SparseMatrix matrix) {
        double[] scale = DoubleStream.generate(() -> 1).limit(matrix.size()).toArray();
        for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
            double[] rows = new double[scale.length];
            double[] columns = new double[scale.length];
            matrix.forEach((i, j, value) -> {
                double size = i == j ? 0 : Math.abs(value) * scale[j] / scale[i];
                rows[i] += size;
                columns[j] += size;
            });
            Arrays.setAll(
                    scale,
                    i -> rows[i] > 0 && columns[i] > 0
                            ? scale[i] * Math.sqrt(Math.sqrt(rows[i]) / Math.sqrt(columns[i]))
                            : scale[i]);
        }
        return matrix.map((i, j, value) -> value * scale[j] / scale[i]);
    }

    /** One step by the exponential's series to fourth order. */
    private static double[] follow(SparseMatrix a, double[] v) {
        double[] sum = v;
        for (int term = 4; term >= 1; term--) {
            double[] product = a.times(sum);
            for (int i = 0; i < v.length; i++) {
                product[i] = v[i] + STEP / term * product[i];
            }
            sum = product;
        }
        Vectors.normalise(sum);
        return sum;
    }

    /** The matrix within the space that repeated products span. */
    private static Matrix hessenberg(SparseMatrix a, double[] start) {
        Matrix h = Matrix.zeros(BASIS + 1);
        List<double[]> basis = new ArrayList<>();
        double[] next = start.clone();
        Vectors.normalise(next);
        for (int j = 0; j < BASIS && (j == 0 || h.get(j, j - 1) > EXHAUSTED); j++) {
            basis.add(next);
            next = a.times(next);
            // The second pass removes what rounding left after the first.
            for (int pass = 0; pass < 2; pass++) {
                for (int i = 0; i <= j; i++) {
                    h.add(i, j, Vectors.removeComponent(next, basis.get(i)));
                }
            }
            h.set(j + 1, j, Vectors.normalise(next));
        }
        return h.block(0, 0, basis.size(), basis.size());
    }
}
