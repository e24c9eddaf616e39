package org.trophsim.integrators.internal.jump;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.lanes.Exp;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * A coloured source in one replicate, drawn from its exact law at just the times at which it is asked for. It is a mixture of
 * independent paths with unit variance, and asking for one patch advances only the paths that this patch needs.
 */
final class ColourPath {
    /** A value lies more than so many standard deviations from its expectation for under 1e-13 of the time. */
    private static final double DEVIATIONS = 7.5;

    private final NoiseSource source;
    private final EventDraws draws;

    /** For each patch, its number among the source's components, or -1. */
    private final int[] numberOf;

    /** The correlation if that is one number and not negative, so that a last path can stand for what the patches share; else NaN. */
    private final double shared;

    private final double[] paths;
    private final double[] times;
    private final double[] mixed;

    ColourPath(NamedNoise noise, NoiseSource source, EventDraws draws) {
        this.source = source;
        this.draws = draws;
        int count = source.components().length;
        numberOf = IntStream.generate(() -> -1).limit(noise.patches()).toArray();
        for (int k = 0; k < count; k++) {
            numberOf[noise.patchOf(source, k)] = k;
        }
        shared = source.correlation() instanceof Correlation.Uniform uniform && uniform.rho() >= 0
                ? uniform.rho()
                : Double.NaN;
        paths = DoubleStream.generate(draws::gaussian).limit(count + 1L).toArray();
        times = new double[paths.length];
        mixed = new double[count];
        mix();
    }

    /** Writes a patch's value at a time, which must not be before any that was asked for earlier. */
    void write(int patch, double time, double[] values) {
        int k = numberOf[patch];
        if (k >= 0) {
            values[source.components()[k]] = source.standardDeviation(k) * standardised(k, time);
        }
    }

    /** Writes bounds on a patch's value over a stretch of time, given its value at the beginning. */
    void bound(int patch, double length, double[] values, double[] low, double[] high) {
        int k = numberOf[patch];
        if (k >= 0) {
            int row = source.components()[k];
            double kept = Exp.of(-length / source.timescale());
            double margin = DEVIATIONS * source.standardDeviation(k) * fresh(kept);
            low[row] = Math.min(values[row], kept * values[row]) - margin;
            high[row] = Math.max(values[row], kept * values[row]) + margin;
        }
    }

    private double standardised(int k, double time) {
        if (!Double.isNaN(shared)) {
            return (shared < 1 ? Math.sqrt(1 - shared) * path(k, time) : 0)
                    + (shared > 0 ? Math.sqrt(shared) * path(mixed.length, time) : 0);
        }
        if (times[0] < time) {
            for (int each = 0; each < mixed.length; each++) {
                path(each, time);
            }
            mix();
        }
        return mixed[k];
    }

    private void mix() {
        System.arraycopy(paths, 0, mixed, 0, mixed.length);
        source.correlation().mix(mixed);
    }

    private double path(int number, double time) {
        if (times[number] < time) {
            double kept = Exp.of((times[number] - time) / source.timescale());
            paths[number] = kept * paths[number] + fresh(kept) * draws.gaussian();
            times[number] = time;
        }
        return paths[number];
    }

    /** The standard deviation of what is new, when a share of the old value is kept. */
    private static double fresh(double kept) {
        return Math.sqrt(Math.max(0, (1 - kept) * (1 + kept)));
    }

    void checkpoint(Snapshot snapshot) {
        snapshot.include(paths);
        snapshot.include(times);
        snapshot.include(mixed);
    }
}
