package org.trophsim.integrators.internal.sde;

import java.util.stream.LongStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;
import org.trophsim.integrators.internal.random.Purpose;

/**
 * Replicates of one stochastic equation that advance together.
 *
 * @param replicates the number of each lane's random stream; their count is one of {@link Lanes#WIDTHS}
 */
public record Block(StochasticSystem system, long seed, long[] replicates, Kernel kernel) {
    /** Consecutive replicates in the narrowest block that holds them. Spare lanes repeat the last replicate. */
    public static Block of(StochasticSystem system, long seed, long first, int count, Kernel kernel) {
        int width = Lanes.WIDTHS.stream().filter(w -> w >= count).findFirst().orElseThrow();
        return new Block(
                system,
                seed,
                LongStream.range(0, width)
                        .map(lane -> first + Math.min(lane, count - 1))
                        .toArray(),
                kernel);
    }

    /** About how many multiply-adds one replicate's step costs, if its drift and solves have this many coefficients. */
    public static double operations(int dimension, double coefficients) {
        return coefficients + 12.0 * dimension;
    }

    public int width() {
        return replicates.length;
    }

    public Equations equations() {
        return system.equations();
    }

    public Lanes newLanes() {
        return new Lanes(system.dimension(), width());
    }

    /** The noise as Euler's method adds it, with its random streams. */
    public Noise newNoise() {
        return new Noise(system.diffusion(), kernel, Purpose.NOISE, seed, replicates);
    }
}
