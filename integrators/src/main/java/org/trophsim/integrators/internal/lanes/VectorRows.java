package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LENGTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Loops over sparse rows, for the vector of replicates that starts at a given lane. The "by four" forms take four
 * vectors, so that each coefficient is fetched once and four sums hide the latency of the multiply-add.
 */
final class VectorRows {
    /** Masking an index with this proves to the compiler that adding to it cannot overflow, so offsets fold into the load. */
    static final int SMALL = (1 << 30) - 1;

    private VectorRows() {}

    static void euler(
            EulerForm form,
            int firstRow,
            int endRow,
            double[] x,
            double[] y,
            double sigma,
            double[] z,
            int shift,
            int lane) {
        int[] source = form.source();
        double[] value = form.value();
        int k = form.start()[firstRow];
        int at = (Lanes.ORIGIN + firstRow * form.width() + lane) & SMALL;
        for (int last = form.start()[endRow]; k != last; at = (at + form.width()) & SMALL) {
            int end = source[k];
            DoubleVector s0 = DoubleVector.broadcast(DOUBLES, value[k++]);
            for (; k != end; k++) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, value[k]);
                int from = (source[k] + lane) & SMALL;
                s0 = DoubleVector.fromArray(DOUBLES, x, from).fma(coefficient, s0);
            }
            end = source[k];
            DoubleVector t0 = DoubleVector.broadcast(DOUBLES, value[k++]);
            for (; k != end; k++) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, value[k]);
                int from = (source[k] + lane) & SMALL;
                t0 = DoubleVector.fromArray(DOUBLES, x, from).fma(coefficient, t0);
            }
            DoubleVector x0 = DoubleVector.fromArray(DOUBLES, x, at);
            s0 = x0.add(x0.fma(s0, t0));
            if (sigma != 0) {
                int noise = (at + shift) & SMALL;
                s0 = x0.sqrt().fma(DoubleVector.fromArray(DOUBLES, z, noise).mul(sigma), s0);
            }
            s0.intoArray(y, at);
        }
    }

    static void eulerByFour(
            EulerForm form,
            int firstRow,
            int endRow,
            double[] x,
            double[] y,
            double sigma,
            double[] z,
            int shift,
            int lane) {
        int[] source = form.source();
        double[] value = form.value();
        int k = form.start()[firstRow];
        int at = (Lanes.ORIGIN + firstRow * form.width() + lane) & SMALL;
        for (int last = form.start()[endRow]; k != last; at = (at + form.width()) & SMALL) {
            int end = source[k];
            DoubleVector s0 = DoubleVector.broadcast(DOUBLES, value[k++]);
            DoubleVector s1 = s0;
            DoubleVector s2 = s0;
            DoubleVector s3 = s0;
            for (; k != end; k++) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, value[k]);
                int from = (source[k] + lane) & SMALL;
                s0 = DoubleVector.fromArray(DOUBLES, x, from).fma(coefficient, s0);
                s1 = DoubleVector.fromArray(DOUBLES, x, from + LENGTH).fma(coefficient, s1);
                s2 = DoubleVector.fromArray(DOUBLES, x, from + 2 * LENGTH).fma(coefficient, s2);
                s3 = DoubleVector.fromArray(DOUBLES, x, from + 3 * LENGTH).fma(coefficient, s3);
            }
            end = source[k];
            DoubleVector t0 = DoubleVector.broadcast(DOUBLES, value[k++]);
            DoubleVector t1 = t0;
            DoubleVector t2 = t0;
            DoubleVector t3 = t0;
            for (; k != end; k++) {
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, value[k]);
                int from = (source[k] + lane) & SMALL;
                t0 = DoubleVector.fromArray(DOUBLES, x, from).fma(coefficient, t0);
                t1 = DoubleVector.fromArray(DOUBLES, x, from + LENGTH).fma(coefficient, t1);
                t2 = DoubleVector.fromArray(DOUBLES, x, from + 2 * LENGTH).fma(coefficient, t2);
                t3 = DoubleVector.fromArray(DOUBLES, x, from + 3 * LENGTH).fma(coefficient, t3);
            }
            DoubleVector x0 = DoubleVector.fromArray(DOUBLES, x, at);
            DoubleVector x1 = DoubleVector.fromArray(DOUBLES, x, at + LENGTH);
            DoubleVector x2 = DoubleVector.fromArray(DOUBLES, x, at + 2 * LENGTH);
            DoubleVector x3 = DoubleVector.fromArray(DOUBLES, x, at + 3 * LENGTH);
            s0 = x0.add(x0.fma(s0, t0));
            s1 = x1.add(x1.fma(s1, t1));
            s2 = x2.add(x2.fma(s2, t2));
            s3 = x3.add(x3.fma(s3, t3));
            if (sigma != 0) {
                int noise = (at + shift) & SMALL;
                s0 = x0.sqrt().fma(DoubleVector.fromArray(DOUBLES, z, noise).mul(sigma), s0);
                s1 = x1.sqrt()
                        .fma(DoubleVector.fromArray(DOUBLES, z, noise + LENGTH).mul(sigma), s1);
                s2 = x2.sqrt()
                        .fma(
                                DoubleVector.fromArray(DOUBLES, z, noise + 2 * LENGTH)
                                        .mul(sigma),
                                s2);
                s3 = x3.sqrt()
                        .fma(
                                DoubleVector.fromArray(DOUBLES, z, noise + 3 * LENGTH)
                                        .mul(sigma),
                                s3);
            }
            s0.intoArray(y, at);
            s1.intoArray(y, at + LENGTH);
            s2.intoArray(y, at + 2 * LENGTH);
            s3.intoArray(y, at + 3 * LENGTH);
        }
    }

    static void addProduct(LaneMatrix m, double[] x, double[] y, int lane) {
        for (int i = 0; i < m.target().length; i++) {
            int at = m.target()[i] + lane;
            DoubleVector sum = DoubleVector.fromArray(DOUBLES, y, at);
            for (int k = m.start()[i]; k < m.start()[i + 1]; k++) {
                sum = DoubleVector.fromArray(DOUBLES, x, m.source()[k] + lane)
                        .fma(DoubleVector.broadcast(DOUBLES, m.value()[k]), sum);
            }
            sum.intoArray(y, at);
        }
    }

    static void addProductByFour(LaneMatrix m, double[] x, double[] y, int lane) {
        for (int i = 0; i < m.target().length; i++) {
            int at = m.target()[i] + lane;
            DoubleVector s0 = DoubleVector.fromArray(DOUBLES, y, at);
            DoubleVector s1 = DoubleVector.fromArray(DOUBLES, y, at + LENGTH);
            DoubleVector s2 = DoubleVector.fromArray(DOUBLES, y, at + 2 * LENGTH);
            DoubleVector s3 = DoubleVector.fromArray(DOUBLES, y, at + 3 * LENGTH);
            for (int k = m.start()[i]; k < m.start()[i + 1]; k++) {
                DoubleVector value = DoubleVector.broadcast(DOUBLES, m.value()[k]);
                int from = (m.source()[k] + lane) & SMALL;
                s0 = DoubleVector.fromArray(DOUBLES, x, from).fma(value, s0);
                s1 = DoubleVector.fromArray(DOUBLES, x, from + LENGTH).fma(value, s1);
                s2 = DoubleVector.fromArray(DOUBLES, x, from + 2 * LENGTH).fma(value, s2);
                s3 = DoubleVector.fromArray(DOUBLES, x, from + 3 * LENGTH).fma(value, s3);
            }
            s0.intoArray(y, at);
            s1.intoArray(y, at + LENGTH);
            s2.intoArray(y, at + 2 * LENGTH);
            s3.intoArray(y, at + 3 * LENGTH);
        }
    }

    static void addDifferences(LaneMatrix m, double[] x, double[] y, int lane) {
        for (int i = 0; i < m.target().length; i++) {
            int at = m.target()[i] + lane;
            DoubleVector own = DoubleVector.fromArray(DOUBLES, x, at);
            DoubleVector sum = DoubleVector.fromArray(DOUBLES, y, at);
            for (int k = m.start()[i]; k < m.start()[i + 1]; k++) {
                sum = DoubleVector.fromArray(DOUBLES, x, m.source()[k] + lane)
                        .sub(own)
                        .fma(DoubleVector.broadcast(DOUBLES, m.value()[k]), sum);
            }
            sum.intoArray(y, at);
        }
    }
}
