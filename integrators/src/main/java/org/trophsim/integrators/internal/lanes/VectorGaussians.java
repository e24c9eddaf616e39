package org.trophsim.integrators.internal.lanes;

import static org.trophsim.integrators.internal.lanes.VectorKernel.DOUBLES;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LENGTH;
import static org.trophsim.integrators.internal.lanes.VectorKernel.LONGS;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** {@link BoxMuller} in three passes. Short dependency chains let the processor overlap many iterations. */
final class VectorGaussians {
    private VectorGaussians() {}

    static void uniforms(long[] state, int at, int generators, double[] out, int from, int draws) {
        LongVector a = LongVector.fromArray(LONGS, state, at);
        LongVector b = LongVector.fromArray(LONGS, state, at + generators);
        LongVector c = LongVector.fromArray(LONGS, state, at + 2 * generators);
        LongVector d = LongVector.fromArray(LONGS, state, at + 3 * generators);
        for (int draw = 0; draw < draws; draw++) {
            a.add(d)
                    .lanewise(VectorOperators.ROL, 23)
                    .add(a)
                    .and(BoxMuller.SIGN | BoxMuller.FRACTION)
                    .or(BoxMuller.ONE)
                    .reinterpretAsDoubles()
                    .intoArray(out, from + draw * generators);
            LongVector t = b.lanewise(VectorOperators.LSHL, 17);
            c = c.lanewise(VectorOperators.XOR, a);
            d = d.lanewise(VectorOperators.XOR, b);
            b = b.lanewise(VectorOperators.XOR, c);
            a = a.lanewise(VectorOperators.XOR, d);
            c = c.lanewise(VectorOperators.XOR, t);
            d = d.lanewise(VectorOperators.ROL, 45);
        }
        a.intoArray(state, at);
        b.intoArray(state, at + generators);
        c.intoArray(state, at + 2 * generators);
        d.intoArray(state, at + 3 * generators);
    }

    /** Leaves the square of the radius, with its sign: the root is taken in the next pass, where the divider is idle. */
    static void radii(double[] out, int from, int generators, int count) {
        for (int i = 0; i < count; i += LENGTH) {
            int at = from + i + (i & -generators);
            DoubleVector u = DoubleVector.fromArray(DOUBLES, out, at);
            LongVector shifted =
                    u.broadcast(2.0).sub(u.abs()).reinterpretAsLongs().add(BoxMuller.ONE - BoxMuller.ROOT_HALF);
            DoubleVector halvings = u.broadcast(BoxMuller.EXPONENT_BIAS)
                    .sub(shifted.lanewise(VectorOperators.LSHR, 52)
                            .or(BoxMuller.INTEGER)
                            .reinterpretAsDoubles());
            DoubleVector m =
                    shifted.and(BoxMuller.FRACTION).add(BoxMuller.ROOT_HALF).reinterpretAsDoubles();
            DoubleVector s = m.sub(1.0).div(m.add(1.0));
            DoubleVector q = s.mul(s);
            DoubleVector series = q.fma(BoxMuller.L7, BoxMuller.L6)
                    .fma(q, q.broadcast(BoxMuller.L5))
                    .fma(q, q.broadcast(BoxMuller.L4))
                    .fma(q, q.broadcast(BoxMuller.L3))
                    .fma(q, q.broadcast(BoxMuller.L2))
                    .fma(q, q.broadcast(BoxMuller.L1))
                    .fma(q, q.broadcast(BoxMuller.L0));
            s.fma(series, halvings.mul(BoxMuller.LN2))
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.XOR, u.reinterpretAsLongs().and(BoxMuller.SIGN))
                    .reinterpretAsDoubles()
                    .intoArray(out, at);
        }
    }

    static void rotate(double[] out, int from, int generators, int count) {
        for (int i = 0; i < count; i += LENGTH) {
            int at = from + i + (i & -generators);
            DoubleVector squared = DoubleVector.fromArray(DOUBLES, out, at);
            DoubleVector radius = squared.abs()
                    .sqrt()
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.XOR, squared.reinterpretAsLongs().and(BoxMuller.SIGN))
                    .reinterpretAsDoubles();
            DoubleVector v = DoubleVector.fromArray(DOUBLES, out, at + generators);
            DoubleVector t = v.abs().sub(1.5);
            DoubleVector w = t.mul(t);
            DoubleVector sine = w.fma(BoxMuller.S6, BoxMuller.S5)
                    .fma(w, w.broadcast(BoxMuller.S4))
                    .fma(w, w.broadcast(BoxMuller.S3))
                    .fma(w, w.broadcast(BoxMuller.S2))
                    .fma(w, w.broadcast(BoxMuller.S1))
                    .fma(w, w.broadcast(BoxMuller.S0))
                    .mul(t);
            DoubleVector cosine = w.fma(BoxMuller.C6, BoxMuller.C5)
                    .fma(w, w.broadcast(BoxMuller.C4))
                    .fma(w, w.broadcast(BoxMuller.C3))
                    .fma(w, w.broadcast(BoxMuller.C2))
                    .fma(w, w.broadcast(BoxMuller.C1))
                    .fma(w, w.broadcast(1.0));
            radius.mul(cosine.sub(sine)).intoArray(out, at);
            radius.mul(cosine.add(sine))
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.XOR, v.reinterpretAsLongs().and(BoxMuller.SIGN))
                    .reinterpretAsDoubles()
                    .intoArray(out, at + generators);
        }
    }
}
