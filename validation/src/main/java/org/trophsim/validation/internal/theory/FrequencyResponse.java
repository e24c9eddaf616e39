package org.trophsim.validation.internal.theory;

import org.trophsim.integrators.internal.linalg.Matrix;

/**
 * The response X = (s I - A)^-1 B of a linear system to its inputs, at a complex s.
 *
 * <p>This is Gaussian elimination in the populations' own coordinates, passing over zeros. A Schur form or an expansion in modes
 * would mix large populations with small ones, and lose the steep tail of one that noise reaches only through others.
 */
final class FrequencyResponse {
    private final int size;

    /** Each row holds that of s I - A, and then that of B, which becomes X. */
    private final double[][] real;

    private final double[][] imaginary;
    private long operations;

    FrequencyResponse(Matrix a, Matrix b, double shiftReal, double shiftImaginary) {
        size = a.rows();
        real = new double[size][size + b.columns()];
        imaginary = new double[size][size + b.columns()];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                real[i][j] = -a.get(i, j);
            }
            real[i][i] += shiftReal;
            imaginary[i][i] = shiftImaginary;
            System.arraycopy(b.data(), i * b.columns(), real[i], size, b.columns());
        }
        operations = 4L * size * (size + b.columns());
        for (int k = 0; k < size; k++) {
            pivot(k);
            for (int i = k + 1; i < size; i++) {
                eliminate(i, k, k + 1);
            }
        }
        for (int k = size - 1; k > 0; k--) {
            for (int i = 0; i < k; i++) {
                eliminate(i, k, size);
            }
        }
    }

    /** Brings the largest entry of a column to the diagonal, and divides its row by it. */
    private void pivot(int k) {
        int best = k;
        for (int i = k + 1; i < size; i++) {
            best = magnitude(i, k) > magnitude(best, k) ? i : best;
        }
        double scale = magnitude(best, k);
        double[] re = real[best];
        double[] im = imaginary[best];
        real[best] = real[k];
        imaginary[best] = imaginary[k];
        real[k] = re;
        imaginary[k] = im;
        double c = re[k] / scale;
        double d = im[k] / scale;
        double divisor = (c * c + d * d) * scale;
        c /= divisor;
        d /= divisor;
        for (int j = k + 1; j < re.length; j++) {
            double old = re[j];
            re[j] = old * c + im[j] * d;
            im[j] = im[j] * c - old * d;
        }
    }

    private double magnitude(int i, int j) {
        return Math.abs(real[i][j]) + Math.abs(imaginary[i][j]);
    }

    /** Takes from row i the multiple of row k that clears its column k, working from a column on. */
    private void eliminate(int i, int k, int from) {
        double c = real[i][k];
        double d = imaginary[i][k];
        if (c != 0 || d != 0) {
            subtract(real[i], c, real[k], -d, imaginary[k], from);
            subtract(imaginary[i], c, imaginary[k], d, real[k], from);
            operations += 4L * (real[i].length - from);
        }
    }

    private static void subtract(double[] target, double c, double[] x, double d, double[] y, int from) {
        for (int j = from; j < target.length; j++) {
            target[j] -= c * x[j] + d * y[j];
        }
    }

    /** The power in a row of X plus a real feedthrough, under independent inputs of the given powers. */
    double power(int row, Matrix feedthrough, double[] ofInputs) {
        double sum = 0;
        for (int k = 0; k < ofInputs.length; k++) {
            double re = real[row][size + k] + feedthrough.get(row, k);
            double im = imaginary[row][size + k];
            sum += ofInputs[k] * (re * re + im * im);
        }
        return sum;
    }

    /** About how many multiply-adds it took. */
    long operations() {
        return operations;
    }
}
