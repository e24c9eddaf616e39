package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Lyapunov;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.NoiseSource;

/** The stationary covariance of a stable linear system under noise. Coloured sources extend the system by their own state. */
public final class Fluctuations {
    private final double[] equilibrium;
    private final List<NoiseSource> sources;
    private final int extendedSize;
    private final Lyapunov lyapunov;

    /** Takes the Jacobian's own solver, which serves as it is unless some noise is coloured. */
    Fluctuations(double[] equilibrium, Matrix jacobian, Lyapunov white, List<NoiseSource> sources) {
        this.equilibrium = equilibrium;
        this.sources = sources;
        extendedSize = extendedSize(equilibrium.length, sources);
        Matrix extended = Matrix.zeros(extendedSize);
        extended.setBlock(0, 0, jacobian);
        int next = equilibrium.length;
        for (NoiseSource source : sources) {
            for (int k = 0; source.coloured() && k < source.components().length; k++, next++) {
                extended.set(source.components()[k], next, source.amplitude(k, equilibrium));
                extended.set(next, next, -1 / source.timescale());
            }
        }
        lyapunov = extendedSize == equilibrium.length ? white : new Lyapunov(extended);
    }

    static int extendedSize(int populations, List<NoiseSource> sources) {
        return populations
                + sources.stream()
                        .filter(NoiseSource::coloured)
                        .mapToInt(source -> source.components().length)
                        .sum();
    }

    /** The covariance from the noise that acts on the chosen populations. */
    Matrix covariance(IntPredicate chosen) {
        Matrix q = Matrix.zeros(extendedSize);
        int next = equilibrium.length;
        for (NoiseSource source : sources) {
            int[] on = source.components();
            int first = next;
            int[] where = source.coloured()
                    ? IntStream.range(first, first + on.length).toArray()
                    : on;
            double[] gain = IntStream.range(0, on.length)
                    .mapToDouble(k -> !chosen.test(on[k])
                            ? 0
                            : source.coloured() ? 1 / source.timescale() : source.amplitude(k, equilibrium))
                    .toArray();
            for (int k = 0; k < on.length; k++) {
                for (int l = 0; l < on.length; l++) {
                    q.add(
                            where[k],
                            where[l],
                            gain[k] * gain[l] * source.correlation().between(Math.max(k, l), Math.min(k, l)));
                }
            }
            next += source.coloured() ? on.length : 0;
        }
        return lyapunov.solve(q).block(0, 0, equilibrium.length, equilibrium.length);
    }

    /** Whether the noise on different populations is independent, so that their contributions add. */
    boolean independent() {
        return sources.stream().allMatch(source -> source.correlation().equals(Correlation.NONE));
    }

    /** C_ij / sqrt(C_ii C_jj); NaN where no noise arrives. */
    public static Matrix correlation(Matrix covariance) {
        double[] spread = Arrays.stream(covariance.diagonal()).map(Math::sqrt).toArray();
        return Matrix.from(
                spread.length,
                spread.length,
                (i, j) -> !(spread[i] > 0 && spread[j] > 0)
                        ? Double.NaN
                        : i == j ? 1 : Math.max(-1, Math.min(1, covariance.get(i, j) / spread[i] / spread[j])));
    }
}
