package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.Bands.ROWS;
import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorRows.SMALL;

import jdk.incubator.vector.DoubleVector;

/** Loops for one state alone, with its components in the lanes. */
final class VectorBands {
    private VectorBands() {}

    /** y = initial + M x, for the vector of rows that starts at a given place within each band. */
    static void sumColumns(Bands m, double[] initial, double[] x, double[] y, int row) {
        int[] source = m.source();
        double[] value = m.value();
        int k = 0;
        for (int group = 0; group != m.end().length; group++) {
            int at = (Lanes.ORIGIN + Bands.GROUP * group + row) & SMALL;
            DoubleVector s0 = DoubleVector.fromArray(DOUBLES, initial, at);
            DoubleVector s1 = DoubleVector.fromArray(DOUBLES, initial, at + ROWS);
            DoubleVector s2 = DoubleVector.fromArray(DOUBLES, initial, at + 2 * ROWS);
            DoubleVector s3 = DoubleVector.fromArray(DOUBLES, initial, at + 3 * ROWS);
            for (int end = m.end()[group]; k < end; k += 4) {
                int from = (Lanes.ORIGIN + k * ROWS + row) & SMALL;
                s0 = DoubleVector.broadcast(DOUBLES, x[source[k]])
                        .fma(DoubleVector.fromArray(DOUBLES, value, from), s0);
                s1 = DoubleVector.broadcast(DOUBLES, x[source[k + 1]])
                        .fma(DoubleVector.fromArray(DOUBLES, value, from + ROWS), s1);
                s2 = DoubleVector.broadcast(DOUBLES, x[source[k + 2]])
                        .fma(DoubleVector.fromArray(DOUBLES, value, from + 2 * ROWS), s2);
                s3 = DoubleVector.broadcast(DOUBLES, x[source[k + 3]])
                        .fma(DoubleVector.fromArray(DOUBLES, value, from + 3 * ROWS), s3);
            }
            s0.intoArray(y, at);
            s1.intoArray(y, at + ROWS);
            s2.intoArray(y, at + 2 * ROWS);
            s3.intoArray(y, at + 3 * ROWS);
        }
    }

    /** The same on diagonals, which are few; with {@code own} one rather than zero, each term is M_ij (x_j - x_i). */
    static void sumDiagonals(Bands m, double[] initial, double[] x, double own, double[] y, int row) {
        int[] source = m.source();
        double[] value = m.value();
        for (int band = 0; band != 4 * m.end().length; band++) {
            int at = Lanes.ORIGIN + ROWS * band + row;
            DoubleVector base = DoubleVector.fromArray(DOUBLES, x, at).mul(own);
            DoubleVector sum = DoubleVector.fromArray(DOUBLES, initial, at);
            for (int k = (band < 4 ? 0 : m.end()[band / 4 - 1]) + band % 4, end = m.end()[band / 4] + band % 4;
                    k != end;
                    k += 4) {
                sum = DoubleVector.fromArray(DOUBLES, x, source[k] + row)
                        .sub(base)
                        .fma(DoubleVector.fromArray(DOUBLES, value, Lanes.ORIGIN + k * ROWS + row), sum);
            }
            sum.intoArray(y, at);
        }
    }

    /**
     * Finishes an Euler step whose per-capita rates are in y. Rows past the last are zero and stay so, whatever lies in z
     * beyond their Gaussians.
     */
    static void finishEuler(double[] x, double[] arrivals, double[] y, double sigma, double[] z, int shift, int end) {
        for (int at = Lanes.ORIGIN; at < end; at += VectorKernel.LENGTH) {
            DoubleVector own = DoubleVector.fromArray(DOUBLES, x, at);
            DoubleVector next = own.add(
                    own.fma(DoubleVector.fromArray(DOUBLES, y, at), DoubleVector.fromArray(DOUBLES, arrivals, at)));
            if (sigma != 0) {
                next = own.sqrt()
                        .fma(DoubleVector.fromArray(DOUBLES, z, at + shift).mul(sigma), next);
            }
            next.intoArray(y, at);
        }
    }
}
