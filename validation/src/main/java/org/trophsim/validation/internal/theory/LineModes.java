package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** The modes of a line of n patches. Mode k has the shape cos(π k (i + ½) / n) over the patches i. */
final class LineModes {
    private final int size;

    /** The real and imaginary parts of exp(iπ k² / n), and of the transform of its conjugate. */
    private final double[][] chirp;

    private final double[][] filter;

    /** The real and imaginary parts of exp(iπ (k² + k) / n). */
    private final double[][] phase;

    LineModes(int size) {
        this.size = size;
        int padded = Integer.highestOneBit(2 * size - 1) * 2;
        chirp = new double[2][size];
        phase = new double[2][size];
        filter = new double[2][padded];
        for (int k = 0; k < size; k++) {
            double angle = Math.PI * (double) ((long) k * k % (2L * size)) / size;
            chirp[0][k] = StrictMath.cos(angle);
            chirp[1][k] = StrictMath.sin(angle);
            phase[0][k] = StrictMath.cos(angle + Math.PI * k / size);
            phase[1][k] = StrictMath.sin(angle + Math.PI * k / size);
            for (int place : new int[] {k, (padded - k) % padded}) {
                filter[0][place] = chirp[0][k];
                filter[1][place] = -chirp[1][k];
            }
        }
        FastFourierTransformer.transformInPlace(filter, DftNormalization.STANDARD, TransformType.FORWARD);
    }

    /** The Laplacian's eigenvalue for mode k of a line of n patches, with links of weight one. */
    static double eigenvalue(int k, int n) {
        double sine = StrictMath.sin(Math.PI * k / (2.0 * n));
        return 4 * sine * sine;
    }

    /**
     * For each patch, the sum of the modes' values, weighted by their squared shapes there. A squared cosine is a constant plus a
     * cosine, so this is a Fourier transform. It is written as a convolution with a chirp, which is fast for any length.
     */
    double[] atPatches(double[] values) {
        double[][] work = new double[2][filter[0].length];
        for (int k = 1; k < size; k++) {
            work[0][k] = values[k] * phase[0][k];
            work[1][k] = values[k] * phase[1][k];
        }
        FastFourierTransformer.transformInPlace(work, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int k = 0; k < work[0].length; k++) {
            double real = work[0][k] * filter[0][k] - work[1][k] * filter[1][k];
            work[1][k] = work[0][k] * filter[1][k] + work[1][k] * filter[0][k];
            work[0][k] = real;
        }
        FastFourierTransformer.transformInPlace(work, DftNormalization.STANDARD, TransformType.INVERSE);
        double sum = Arrays.stream(values).sum();
        return IntStream.range(0, size)
                .mapToDouble(i -> Math.max(0, sum + work[0][i] * chirp[0][i] - work[1][i] * chirp[1][i]) / size)
                .toArray();
    }
}
