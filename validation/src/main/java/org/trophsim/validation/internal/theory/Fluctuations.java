package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.trophsim.integrators.internal.linalg.Lyapunov;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.NoiseKind;

/** The stationary covariance of a stable linear system under noise. Coloured sources extend the system by their own state. */
public final class Fluctuations {
    private final double[] equilibrium;
    private final Diffusion noise;
    private final Lyapunov lyapunov;

    /** Takes the Jacobian's own solver, which serves as it is unless some noise is coloured. */
    Fluctuations(double[] equilibrium, Matrix jacobian, Lyapunov white, Diffusion noise) {
        this.equilibrium = equilibrium;
        this.noise = noise;
        lyapunov = noise.extendedDimension() == equilibrium.length
                ? white
                : new Lyapunov(noise.extendedJacobian(jacobian, equilibrium));
    }

    /** The covariance from the noise that acts on the chosen populations. */
    Matrix covariance(IntPredicate chosen) {
        return lyapunov.solve(noise.extendedCovariance(equilibrium, chosen))
                .block(0, 0, equilibrium.length, equilibrium.length);
    }

    /** Whether the noise on different populations is independent, so that their contributions add. */
    boolean independent() {
        return !noise.kinds().contains(NoiseKind.CORRELATED);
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
