package org.trophsim.integrators.internal.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * Finds the eigenvalues of a sparse matrix A that lie nearest to a shift s, by Arnoldi's method on the inverse of A - s I. Under
 * a complex shift, a vector holds each real part and then its imaginary part, and the matrix is a real one of twice the size.
 */
final class ShiftedArnoldi {
    /** A new direction this much smaller than the product that it came from shows that the basis holds whole modes. */
    private static final double EXHAUSTED = 1e-13;

    /**
     * An estimate of an eigenvalue.
     *
     * @param distance how far it is from the shift
     * @param error about how far it may be off
     */
    record Estimate(Complex value, double distance, double error) {}

    private final SparseMatrix matrix;
    private final boolean[] present;
    private final Elimination elimination;
    private @Nullable SparseLu real;
    private @Nullable SparseLu complex;
    private @Nullable Elimination doubled;

    /** The matrix has the pattern of the elimination. Components that are not present must have no entries, and are left out. */
    ShiftedArnoldi(SparseMatrix matrix, Elimination elimination, boolean[] present) {
        this.matrix = matrix;
        this.elimination = elimination;
        this.present = present;
    }

    /** The estimates from a basis of the given size, the nearest first. There are none if the shift is itself an eigenvalue. */
    List<Estimate> near(Complex shift, int basisSize) {
        int parts = shift.getImaginary() == 0 ? 1 : 2;
        Optional<SparseLu> factors = parts == 1 ? factorReal(shift.getReal()) : factorComplex(shift);
        if (factors.isEmpty()) {
            return List.of();
        }
        SplittableRandom random = new SplittableRandom(1);
        double[] next = new double[parts * present.length];
        Arrays.setAll(next, i -> present[i / parts] ? random.nextDouble(-1, 1) : 0);
        Vectors.normalise(next);
        List<double[]> basis = new ArrayList<>();
        Matrix hessenberg = Matrix.zeros(basisSize + 1, 2 * basisSize);
        int size = 0;
        double rest = 1;
        for (; size < basisSize && rest > 0; size++) {
            basis.add(next);
            if (parts == 2) {
                basis.add(timesI(next));
            }
            next = next.clone();
            factors.get().solve(next);
            double length = Math.sqrt(Vectors.dot(next, next, 0, next.length));
            if (!Double.isFinite(length)) {
                return List.of();
            }
            // The second pass removes what rounding left after the first.
            for (int pass = 0; pass < 2; pass++) {
                for (int k = 0; k < basis.size(); k++) {
                    hessenberg.add(k / parts, 2 * size + k % parts, Vectors.removeComponent(next, basis.get(k)));
                }
            }
            rest = Vectors.normalise(next);
            hessenberg.set(size + 1, 2 * size, rest);
            rest = rest > EXHAUSTED * length ? rest : 0;
        }
        return estimates(hessenberg.block(0, 0, size, 2 * size), hessenberg.get(size, 2 * size - 2), shift);
    }

    private static double[] timesI(double[] v) {
        double[] turned = new double[v.length];
        Arrays.setAll(turned, k -> k % 2 == 0 ? -v[k + 1] : v[k - 1]);
        return turned;
    }

    private static List<Estimate> estimates(Matrix hessenberg, double rest, Complex shift) {
        int size = hessenberg.rows();
        Matrix vectors = Matrix.zeros(size, 2 * size);
        double[] values = Lapack.complexEigenvalues(hessenberg, vectors);
        double rounding = Math.ulp(hessenberg.norm());
        return IntStream.range(0, size)
                .mapToObj(k -> {
                    Complex offset = new Complex(values[2 * k], values[2 * k + 1]).reciprocal();
                    double residual = rest * Math.hypot(vectors.get(size - 1, 2 * k), vectors.get(size - 1, 2 * k + 1));
                    return new Estimate(
                            shift.add(offset), offset.abs(), (residual + rounding) * offset.abs() * offset.abs());
                })
                .filter(estimate -> Double.isFinite(estimate.error))
                .sorted(Comparator.comparingDouble(Estimate::distance))
                .toList();
    }

    private Optional<SparseLu> factorReal(double shift) {
        if (real == null) {
            real = new SparseLu(elimination);
        }
        return Optional.of(real).filter(lu -> lu.factor(-shift, 1, matrix.value()));
    }

    private Optional<SparseLu> factorComplex(Complex shift) {
        Consumer<JacobianEntries> shifted = entries -> {
            matrix.forEach((i, j, value) -> {
                entries.add(2 * i, 2 * j, value);
                entries.add(2 * i + 1, 2 * j + 1, value);
            });
            for (int i = 0; i < matrix.size(); i++) {
                entries.add(2 * i, 2 * i + 1, shift.getImaginary());
                entries.add(2 * i + 1, 2 * i, -shift.getImaginary());
            }
        };
        if (doubled == null || complex == null) {
            doubled = elimination.doubled(SparsityPattern.of(2 * matrix.size(), shifted));
            complex = new SparseLu(doubled);
        }
        double[] entries = doubled.pattern().fill(shifted).value();
        return Optional.of(complex).filter(lu -> lu.factor(-shift.getReal(), 1, entries));
    }
}
