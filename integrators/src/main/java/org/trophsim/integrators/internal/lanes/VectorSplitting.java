package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LENGTH;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LONGS;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** The loops of {@link SplittingKernel} on the Vector API. What is left over after the whole vectors goes to the scalar loop. */
final class VectorSplitting extends SplittingKernel {
    /** A range shorter than two vectors comes from scalar stores, which a vector load would have to wait for. */
    private static int vectorsEnd(int from, int to) {
        return to - from < 2 * LENGTH ? from : from + ((to - from) & -LENGTH);
    }

    @Override
    public boolean heun(double[] x, double[] first, double[] second, double[] y, int from, int to) {
        int end = vectorsEnd(from, to);
        boolean steep = end > from && heunVectors(x, first, second, y, from, end);
        return (end < to && super.heun(x, first, second, y, end, to)) || steep;
    }

    private static boolean heunVectors(double[] x, double[] first, double[] second, double[] y, int from, int to) {
        LongVector signs = LongVector.broadcast(LONGS, 0L);
        DoubleVector steep = DoubleVector.broadcast(DOUBLES, -STEEP);
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector start = DoubleVector.fromArray(DOUBLES, x, k);
            DoubleVector once = DoubleVector.fromArray(DOUBLES, first, k);
            DoubleVector twice = DoubleVector.fromArray(DOUBLES, second, k);
            signs = signs.or(start.fma(steep, once)
                    .reinterpretAsLongs()
                    .or(once.fma(steep, twice).reinterpretAsLongs()));
            start.add(twice).mul(0.5).intoArray(y, k);
        }
        return signs.reduceLanes(VectorOperators.OR) < 0;
    }

    @Override
    public boolean rootNoise(
            double[] sigma, double rootTime, double ito, double[] z, int shift, double[] x, int from, int to) {
        int end = vectorsEnd(from, to);
        boolean near = end > from && rootVectors(sigma, rootTime, ito, z, shift, x, from, end);
        return (end < to && super.rootNoise(sigma, rootTime, ito, z, shift, x, end, to)) || near;
    }

    private static boolean rootVectors(
            double[] sigma, double rootTime, double ito, double[] z, int shift, double[] x, int from, int to) {
        LongVector signs = LongVector.broadcast(LONGS, 0L);
        DoubleVector zero = DoubleVector.broadcast(DOUBLES, 0.0);
        DoubleVector eighth = DoubleVector.broadcast(DOUBLES, -0.125 * ito);
        DoubleVector whole = DoubleVector.broadcast(DOUBLES, -ito);
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector state = DoubleVector.fromArray(DOUBLES, x, k);
            DoubleVector s = DoubleVector.fromArray(DOUBLES, sigma, k).mul(rootTime);
            DoubleVector square = s.mul(s);
            DoubleVector gaussian = DoubleVector.fromArray(DOUBLES, z, k + shift);
            DoubleVector kick = square.fma(eighth, state)
                    .sqrt()
                    .fma(s.mul(gaussian), square.mul(0.25).mul(gaussian.fma(gaussian, whole)));
            DoubleVector next =
                    zero.sub(state).blend(state.add(kick), state.compare(VectorOperators.GT, square.mul(ROOT_MARGIN)));
            signs = signs.or(next.reinterpretAsLongs());
            next.intoArray(x, k);
        }
        return signs.reduceLanes(VectorOperators.OR) < 0;
    }

    @Override
    public boolean constantNoise(double[] sigma, double rootTime, double[] z, int shift, double[] x, int from, int to) {
        int end = vectorsEnd(from, to);
        boolean near = end > from && constantVectors(sigma, rootTime, z, shift, x, from, end);
        return (end < to && super.constantNoise(sigma, rootTime, z, shift, x, end, to)) || near;
    }

    private static boolean constantVectors(
            double[] sigma, double rootTime, double[] z, int shift, double[] x, int from, int to) {
        LongVector signs = LongVector.broadcast(LONGS, 0L);
        DoubleVector zero = DoubleVector.broadcast(DOUBLES, 0.0);
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector state = DoubleVector.fromArray(DOUBLES, x, k);
            DoubleVector s = DoubleVector.fromArray(DOUBLES, sigma, k).mul(rootTime);
            DoubleVector next = zero.sub(state)
                    .blend(
                            s.fma(DoubleVector.fromArray(DOUBLES, z, k + shift), state),
                            state.compare(VectorOperators.GT, s.mul(CONSTANT_MARGIN)));
            signs = signs.or(next.reinterpretAsLongs());
            next.intoArray(x, k);
        }
        return signs.reduceLanes(VectorOperators.OR) < 0;
    }

    @Override
    public void linearNoise(
            double[] sigma, double rootTime, double ito, double[] z, int shift, double[] x, int from, int to) {
        int end = vectorsEnd(from, to);
        if (end > from) {
            linearVectors(sigma, rootTime, ito, z, shift, x, from, end);
        }
        super.linearNoise(sigma, rootTime, ito, z, shift, x, end, to);
    }

    private static void linearVectors(
            double[] sigma, double rootTime, double ito, double[] z, int shift, double[] x, int from, int to) {
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector s = DoubleVector.fromArray(DOUBLES, sigma, k).mul(rootTime);
            DoubleVector argument =
                    s.mul(s.fma(s.broadcast(-0.5 * ito), DoubleVector.fromArray(DOUBLES, z, k + shift)));
            DoubleVector y = argument.max(s.broadcast(-Exp.LARGEST)).min(s.broadcast(Exp.LARGEST));
            DoubleVector rounded = y.fma(Exp.LOG2_E, Exp.ROUNDER);
            DoubleVector whole = rounded.sub(Exp.ROUNDER);
            DoubleVector r = whole.fma(s.broadcast(-Exp.LN2_LOW), whole.fma(s.broadcast(-Exp.LN2_HIGH), y));
            DoubleVector power = r.fma(Exp.T13, Exp.T12)
                    .fma(r, r.broadcast(Exp.T11))
                    .fma(r, r.broadcast(Exp.T10))
                    .fma(r, r.broadcast(Exp.T9))
                    .fma(r, r.broadcast(Exp.T8))
                    .fma(r, r.broadcast(Exp.T7))
                    .fma(r, r.broadcast(Exp.T6))
                    .fma(r, r.broadcast(Exp.T5))
                    .fma(r, r.broadcast(Exp.T4))
                    .fma(r, r.broadcast(Exp.T3))
                    .fma(r, r.broadcast(Exp.T2))
                    .fma(r, r.broadcast(1.0))
                    .fma(r, r.broadcast(1.0))
                    .mul(rounded.reinterpretAsLongs()
                            .lanewise(VectorOperators.LSHL, 52)
                            .reinterpretAsDoubles());
            DoubleVector.fromArray(DOUBLES, x, k).mul(power).intoArray(x, k);
        }
    }

    @Override
    public boolean anyOutside(double[] x, double[] low, double[] high, int from, int to) {
        int end = vectorsEnd(from, to);
        return (end > from && outsideVectors(x, low, high, from, end))
                || (end < to && super.anyOutside(x, low, high, end, to));
    }

    private static boolean outsideVectors(double[] x, double[] low, double[] high, int from, int to) {
        LongVector signs = LongVector.broadcast(LONGS, 0L);
        for (int k = from; k < to; k += LENGTH) {
            DoubleVector state = DoubleVector.fromArray(DOUBLES, x, k);
            signs = signs.or(state.sub(DoubleVector.fromArray(DOUBLES, low, k))
                    .reinterpretAsLongs()
                    .or(DoubleVector.fromArray(DOUBLES, high, k).sub(state).reinterpretAsLongs()));
        }
        return signs.reduceLanes(VectorOperators.OR) < 0;
    }
}
