package org.trophsim.integrators.internal.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.trophsim.integrators.internal.state.Snapshot;

/** One lane of {@link Uniforms}, with its state in fields. That matters in a loop that does little but draw. */
public final class UniformStream {
    private static final long BITS_OF_ONE = 0x3ff0000000000000L;

    private long a;
    private long b;
    private long c;
    private long d;

    public UniformStream(Purpose purpose, long seed, long replicate) {
        UniformRandomProvider words = purpose.words(seed, replicate);
        a = words.nextLong();
        b = words.nextLong();
        c = words.nextLong();
        d = words.nextLong();
    }

    /** A number strictly between 0 and 1. */
    public double next() {
        long bits = Long.rotateLeft(a + d, 23) + a;
        long shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Long.rotateLeft(d, 45);
        return Double.longBitsToDouble(bits >>> 12 | BITS_OF_ONE) - (1 - 0x1p-53);
    }

    public void checkpoint(Snapshot snapshot) {
        a = snapshot.include(a);
        b = snapshot.include(b);
        c = snapshot.include(c);
        d = snapshot.include(d);
    }
}
