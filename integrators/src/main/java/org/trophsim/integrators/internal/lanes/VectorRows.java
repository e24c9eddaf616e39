package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LENGTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Loops over sparse rows, for the vector of replicates that starts at a given lane. The "by four" forms take four
 * vectors, so that each coefficient is fetched once and four sums hide the latency of the multiply-add.
 */
final class VectorRows {
    private VectorRows() {}

    static void euler(EulerForm form, double[] x, double[] y, int lane) {
        LaneMatrix a = form.interactions();
        LaneMatrix m = form.immigration();
        for (int i = 0; i < a.target().length; i++) {
            DoubleVector sum = DoubleVector.broadcast(DOUBLES, form.growth()[i]);
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                sum = DoubleVector.fromArray(DOUBLES, x, a.source()[k] + lane)
                        .fma(DoubleVector.broadcast(DOUBLES, a.value()[k]), sum);
            }
            int at = a.target()[i] + lane;
            DoubleVector own = DoubleVector.fromArray(DOUBLES, x, at);
            sum = own.fma(sum, DoubleVector.broadcast(DOUBLES, form.inflow()[i]));
            for (int k = m.start()[i]; k < m.start()[i + 1]; k++) {
                sum = DoubleVector.fromArray(DOUBLES, x, m.source()[k] + lane)
                        .fma(DoubleVector.broadcast(DOUBLES, m.value()[k]), sum);
            }
            own.add(sum).intoArray(y, at);
        }
    }

    static void eulerByFour(EulerForm form, double[] x, double[] y, int lane) {
        LaneMatrix a = form.interactions();
        LaneMatrix m = form.immigration();
        for (int i = 0; i < a.target().length; i++) {
            DoubleVector s0 = DoubleVector.broadcast(DOUBLES, form.growth()[i]);
            DoubleVector s1 = s0;
            DoubleVector s2 = s0;
            DoubleVector s3 = s0;
            for (int k = a.start()[i]; k < a.start()[i + 1]; k++) {
                DoubleVector value = DoubleVector.broadcast(DOUBLES, a.value()[k]);
                int from = a.source()[k] + lane;
                s0 = DoubleVector.fromArray(DOUBLES, x, from).fma(value, s0);
                s1 = DoubleVector.fromArray(DOUBLES, x, from + LENGTH).fma(value, s1);
                s2 = DoubleVector.fromArray(DOUBLES, x, from + 2 * LENGTH).fma(value, s2);
                s3 = DoubleVector.fromArray(DOUBLES, x, from + 3 * LENGTH).fma(value, s3);
            }
            int at = a.target()[i] + lane;
            DoubleVector inflow = DoubleVector.broadcast(DOUBLES, form.inflow()[i]);
            DoubleVector x0 = DoubleVector.fromArray(DOUBLES, x, at);
            DoubleVector x1 = DoubleVector.fromArray(DOUBLES, x, at + LENGTH);
            DoubleVector x2 = DoubleVector.fromArray(DOUBLES, x, at + 2 * LENGTH);
            DoubleVector x3 = DoubleVector.fromArray(DOUBLES, x, at + 3 * LENGTH);
            s0 = x0.fma(s0, inflow);
            s1 = x1.fma(s1, inflow);
            s2 = x2.fma(s2, inflow);
            s3 = x3.fma(s3, inflow);
            for (int k = m.start()[i]; k < m.start()[i + 1]; k++) {
                DoubleVector value = DoubleVector.broadcast(DOUBLES, m.value()[k]);
                int from = m.source()[k] + lane;
                s0 = DoubleVector.fromArray(DOUBLES, x, from).fma(value, s0);
                s1 = DoubleVector.fromArray(DOUBLES, x, from + LENGTH).fma(value, s1);
                s2 = DoubleVector.fromArray(DOUBLES, x, from + 2 * LENGTH).fma(value, s2);
                s3 = DoubleVector.fromArray(DOUBLES, x, from + 3 * LENGTH).fma(value, s3);
            }
            x0.add(s0).intoArray(y, at);
            x1.add(s1).intoArray(y, at + LENGTH);
            x2.add(s2).intoArray(y, at + 2 * LENGTH);
            x3.add(s3).intoArray(y, at + 3 * LENGTH);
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
                int from = m.source()[k] + lane;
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
