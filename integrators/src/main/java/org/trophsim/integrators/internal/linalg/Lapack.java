package org.trophsim.integrators.internal.linalg;

import java.util.Optional;
import org.bytedeco.openblas.global.openblas;

/** The LAPACK and BLAS routines in use. Each call goes through {@link OpenBlas}, which loads the library for the first. */
public final class Lapack {
    private static final int BY_ROWS = openblas.LAPACK_ROW_MAJOR;
    private static final byte NO = 'N';
    private static final byte VECTORS = 'V';

    private Lapack() {}

    /** The real Schur form A = D U T U' D^-1, where the diagonal D balances A. */
    public record Schur(double[] balance, Matrix u, Matrix t, Spectrum spectrum) {}

    /** An eigenvalue with its right and left eigenvectors: A v = λ v and u^H A = λ u^H. */
    public record Mode(
            double real,
            double imaginary,
            double[] rightReal,
            double[] rightImaginary,
            double[] leftReal,
            double[] leftImaginary) {}

    public static Matrix multiply(Matrix a, Matrix b) {
        return multiply(a, false, b, false);
    }

    public static Matrix multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
        Matrix c = Matrix.zeros(transposeA ? a.columns() : a.rows(), transposeB ? b.rows() : b.columns());
        OpenBlas.run(() -> openblas.cblas_dgemm(
                BY_ROWS,
                transposeA ? openblas.CblasTrans : openblas.CblasNoTrans,
                transposeB ? openblas.CblasTrans : openblas.CblasNoTrans,
                c.rows(),
                c.columns(),
                transposeA ? a.rows() : a.columns(),
                1,
                a.data(),
                a.columns(),
                b.data(),
                b.columns(),
                0,
                c.data(),
                c.columns()));
        return c;
    }

    public static Spectrum eigenvalues(Matrix a) {
        int n = a.rows();
        double[] real = new double[n];
        double[] imaginary = new double[n];
        // Read by columns the data is the transpose, which has the same eigenvalues and needs no copy in LAPACKE.
        check(
                "dgeev",
                OpenBlas.call(() -> openblas.LAPACKE_dgeev(
                        openblas.LAPACK_COL_MAJOR,
                        NO,
                        NO,
                        n,
                        a.data().clone(),
                        n,
                        real,
                        imaginary,
                        new double[1],
                        1,
                        new double[1],
                        1)));
        return Spectrum.sorted(real, imaginary);
    }

    /** The mode with the largest real part. */
    public static Mode leadingMode(Matrix a) {
        int n = a.rows();
        double[] real = new double[n];
        double[] imaginary = new double[n];
        Matrix left = Matrix.zeros(n);
        Matrix right = Matrix.zeros(n);
        check(
                "dgeev",
                OpenBlas.call(() -> openblas.LAPACKE_dgeev(
                        BY_ROWS,
                        VECTORS,
                        VECTORS,
                        n,
                        a.data().clone(),
                        n,
                        real,
                        imaginary,
                        left.data(),
                        n,
                        right.data(),
                        n)));
        int k = 0;
        for (int i = 1; i < n; i++) {
            if (real[i] > real[k]) {
                k = i;
            }
        }
        boolean complex = imaginary[k] != 0;
        return new Mode(
                real[k],
                imaginary[k],
                right.column(k),
                complex ? right.column(k + 1) : new double[n],
                left.column(k),
                complex ? left.column(k + 1) : new double[n]);
    }

    /**
     * The eigenvalues of a complex matrix, in which each real part is followed by its imaginary part. They are returned in the same
     * form, and the eigenvectors of length one are written to the columns of {@code vectors}.
     */
    public static double[] complexEigenvalues(Matrix a, Matrix vectors) {
        int n = a.rows();
        double[] values = new double[2 * n];
        check(
                "zgeev",
                OpenBlas.call(() -> openblas.LAPACKE_zgeev(
                        BY_ROWS,
                        NO,
                        VECTORS,
                        n,
                        a.data().clone(),
                        n,
                        values,
                        new double[2 * n],
                        n,
                        vectors.data(),
                        n)));
        return values;
    }

    /** The eigenvalues of a symmetric matrix, in ascending order. */
    public static double[] symmetricEigenvalues(Matrix a) {
        double[] values = new double[a.rows()];
        check(
                "dsyev",
                OpenBlas.call(() -> openblas.LAPACKE_dsyev(
                        BY_ROWS, NO, (byte) 'U', a.rows(), a.data().clone(), a.rows(), values)));
        return values;
    }

    public static Schur schur(Matrix a) {
        int n = a.rows();
        Matrix t = a.copy();
        Matrix u = Matrix.zeros(n);
        double[] balance = new double[n];
        double[] real = new double[n];
        double[] imaginary = new double[n];
        check(
                "dgebal",
                OpenBlas.call(() ->
                        openblas.LAPACKE_dgebal(BY_ROWS, (byte) 'S', n, t.data(), n, new int[1], new int[1], balance)));
        check(
                "dgees",
                OpenBlas.call(() -> openblas.LAPACKE_dgees(
                        BY_ROWS, VECTORS, NO, null, n, t.data(), n, new int[1], real, imaginary, u.data(), n)));
        return new Schur(balance, u, t, Spectrum.sorted(real, imaginary));
    }

    /** Solves A X + X B' = C for quasi-triangular A and B. */
    static Matrix sylvester(Matrix a, Matrix b, Matrix c) {
        Matrix x = c.copy();
        double[] scale = new double[1];
        int status = OpenBlas.call(() -> openblas.LAPACKE_dtrsyl(
                BY_ROWS,
                NO,
                (byte) 'T',
                1,
                a.rows(),
                b.rows(),
                a.data(),
                a.rows(),
                b.data(),
                b.rows(),
                x.data(),
                x.columns(),
                scale));
        // Status 1 says that near-singular pivots were perturbed; refinement shows whether that mattered.
        check("dtrsyl", Math.min(status, 0));
        return x.scaled(1 / scale[0]);
    }

    /** The inverse by LU alone; empty if the matrix is singular to working precision. */
    public static Optional<Matrix> plainInverse(Matrix a) {
        int n = a.rows();
        Matrix result = a.copy();
        int[] pivots = new int[n];
        boolean regular = OpenBlas.call(() -> openblas.LAPACKE_dgetrf(BY_ROWS, n, n, result.data(), n, pivots)) == 0
                && OpenBlas.call(() -> openblas.LAPACKE_dgetri(BY_ROWS, n, result.data(), n, pivots)) == 0;
        return regular && a.norm() * result.norm() < 1e17 ? Optional.of(result) : Optional.empty();
    }

    /** The inverse, equilibrated and refined where that is affordable; empty if the matrix is singular to working precision. */
    public static Optional<Matrix> inverse(Matrix a) {
        int n = a.rows();
        // The expert driver refines column by column, at many times the cost.
        if (n > 300) {
            return plainInverse(a);
        }
        Matrix result = Matrix.zeros(n);
        Matrix identity = Matrix.from(n, n, (i, j) -> i == j ? 1 : 0);
        int status = OpenBlas.call(() -> openblas.LAPACKE_dgesvx(
                BY_ROWS,
                (byte) 'E',
                NO,
                n,
                n,
                a.data().clone(),
                n,
                new double[n * n],
                n,
                new int[n],
                new byte[1],
                new double[n],
                new double[n],
                identity.data(),
                n,
                result.data(),
                n,
                new double[1],
                new double[n],
                new double[n],
                new double[1]));
        return status == 0 ? Optional.of(result) : Optional.empty();
    }

    private static void check(String routine, int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK's " + routine + " failed with status " + status);
        }
    }

    /** The eigenvalues of a symmetric matrix, in ascending order. The matrix is overwritten by their orthonormal eigenvectors, as rows. */
    public static double[] symmetricModes(Matrix a) {
        double[] values = new double[a.rows()];
        check(
                "dsyevd",
                OpenBlas.call(() -> openblas.LAPACKE_dsyevd(
                        openblas.LAPACK_COL_MAJOR, VECTORS, (byte) 'L', a.rows(), a.data(), a.rows(), values)));
        return values;
    }
}
