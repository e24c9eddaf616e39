package org.trophsim.integrators.internal.random;

import java.util.Arrays;
import org.trophsim.integrators.internal.state.Snapshot;

/** A xoshiro256++ generator for each lane of a block, for draws whose number depends on the lane's own state. */
public final class Uniforms {
    private static final int WORDS = 4;

    private final long[] state;

    public Uniforms(Purpose purpose, long seed, long[] replicates) {
        state = Arrays.stream(replicates)
                .flatMap(replicate -> purpose.words(seed, replicate).longs(WORDS))
                .toArray();
    }

    /** A number strictly between 0 and 1. */
    public double next(int lane) {
        int at = WORDS * lane;
        long a = state[at];
        long b = state[at + 1];
        long c = state[at + 2] ^ a;
        long d = state[at + 3] ^ b;
        long bits = Long.rotateLeft(a + state[at + 3], 23) + a;
        state[at] = a ^ d;
        state[at + 1] = b ^ c;
        state[at + 2] = c ^ (b << 17);
        state[at + 3] = Long.rotateLeft(d, 45);
        return ((bits >>> 12) + 0.5) * 0x1p-52;
    }

    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state);
    }
}
