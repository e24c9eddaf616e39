package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LENGTH;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LONGS;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** Loops over adjacent values. Every range is a whole number of vectors. */
final class VectorRanges {
    private VectorRanges() {}

    static void addRootNoise(double sigma, double[] x, double[] z, int shift, double[] y, int from, int to) {
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector.fromArray(DOUBLES, x, k)
                    .sqrt()
                    .fma(
                            DoubleVector.fromArray(DOUBLES, z, k + shift).mul(sigma),
                            DoubleVector.fromArray(DOUBLES, y, k))
                    .intoArray(y, k);
        }
    }

    static void addLinearNoise(double sigma, double[] x, double[] z, int shift, double[] y, int from, int to) {
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector.fromArray(DOUBLES, x, k)
                    .fma(
                            DoubleVector.fromArray(DOUBLES, z, k + shift).mul(sigma),
                            DoubleVector.fromArray(DOUBLES, y, k))
                    .intoArray(y, k);
        }
    }

    static void addMixedNoise(
            double a, double b, double c, double[] x, double[] z, int shift, double[] y, int from, int to) {
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector state = DoubleVector.fromArray(DOUBLES, x, k);
            DoubleVector variance = state.fma(state.fma(c, b), state.broadcast(a));
            DoubleVector.zero(DOUBLES)
                    .blend(variance, state.compare(VectorOperators.GT, 0.0))
                    .sqrt()
                    .fma(DoubleVector.fromArray(DOUBLES, z, k + shift), DoubleVector.fromArray(DOUBLES, y, k))
                    .intoArray(y, k);
        }
    }

    static boolean anyIrregular(double[] y, int from, int to) {
        LongVector zero = LongVector.broadcast(LONGS, 0L);
        LongVector signs = zero;
        for (int k = from; k < to; k += LENGTH) {
            LongVector bits = DoubleVector.fromArray(DOUBLES, y, k).reinterpretAsLongs();
            signs = signs.or(bits.or(bits.add(Kernel.HEADROOM))
                    .or(bits.sub(Kernel.SMALLEST).and(zero.sub(bits))));
        }
        return signs.reduceLanes(VectorOperators.OR) < 0;
    }

    static void addRowProducts(double[] d, int row, int width, int count, double[] sums, int at) {
        for (int k = 0; k < count; k += LENGTH) {
            DoubleVector.fromArray(DOUBLES, d, row + (k & (width - 1)))
                    .fma(
                            DoubleVector.fromArray(DOUBLES, d, Lanes.ORIGIN + k),
                            DoubleVector.fromArray(DOUBLES, sums, at + k))
                    .intoArray(sums, at + k);
        }
    }

    static void scaleRows(double[] x, int log2Width, double[] factors) {
        for (int k = 0; k < factors.length << log2Width; k += LENGTH) {
            DoubleVector.fromArray(DOUBLES, x, Lanes.ORIGIN + k)
                    .mul(factors[k >> log2Width])
                    .intoArray(x, Lanes.ORIGIN + k);
        }
    }
}
