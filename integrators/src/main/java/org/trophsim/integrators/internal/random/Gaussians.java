package org.trophsim.integrators.internal.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Standard Gaussians for a block of replicates.
 *
 * <p>A replicate owns eight xoshiro256++ generators, and its Gaussian number k comes from generator k mod 8. So one
 * replicate alone fills a vector just as a block does, and gets the same numbers.
 */
public final class Gaussians {
    private static final int GENERATORS = 8;
    private static final int ROWS_PER_ROUND = 2 * GENERATORS;

    /** Numbers made at a time: enough to hide the calls, few enough to stay in the first-level cache. */
    private static final int BATCH = 1024;

    private final Kernel kernel;
    private final int width;
    private final int rounds;
    private final long[] state;
    private final Lanes buffer;
    private int next;
    private int filled;

    /** Streams for the given replicates, one to a lane, to be taken at most {@code mostRows} rows at a time. */
    public Gaussians(Kernel kernel, Purpose purpose, long seed, long[] replicates, int mostRows) {
        this.kernel = kernel;
        width = replicates.length;
        rounds = Math.max(1, BATCH / (ROWS_PER_ROUND * Math.max(width, 4)));
        buffer = new Lanes(mostRows + rounds * ROWS_PER_ROUND, width);
        state = new long[Lanes.ORIGIN + 4 * GENERATORS * width];
        for (int lane = 0; lane < width; lane++) {
            UniformRandomProvider words = purpose.words(seed, replicates[lane]);
            for (int generator = 0; generator < GENERATORS; generator++) {
                for (int word = 0; word < 4; word++) {
                    state[Lanes.ORIGIN + (word * GENERATORS + generator) * width + lane] = words.nextLong();
                }
            }
        }
    }

    /** The array that {@link #take} indexes. */
    public double[] values() {
        return buffer.data();
    }

    /** Takes the next rows, one number per lane each, and returns the index of the first. They last until the next call. */
    public int take(int rows) {
        if (next + rows > filled) {
            refill(rows);
        }
        next += rows;
        return buffer.index(next - rows);
    }

    /** Makes at least so many rows ready, and returns how many are. {@code take(0)} gives the index of the first. */
    public int ready(int rows) {
        if (next + rows > filled) {
            refill(rows);
        }
        return filled - next;
    }

    private void refill(int rows) {
        filled -= next;
        System.arraycopy(values(), buffer.index(next), values(), buffer.index(0), filled * width);
        next = 0;
        while (filled < rows) {
            kernel.gaussians(state, GENERATORS * width, values(), buffer.index(filled), rounds);
            filled += rounds * ROWS_PER_ROUND;
        }
    }

    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state);
        snapshot.include(values());
        next = snapshot.include(next);
        filled = snapshot.include(filled);
    }
}
