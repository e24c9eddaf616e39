package org.trophsim.integrators.internal.splitting;

import org.apache.commons.math3.special.Erf;
import org.trophsim.integrators.internal.random.Uniforms;

/**
 * The exact law of demographic noise alone, dx = sigma sqrt(x) dW, after a time h. In units of c = sigma^2 h/2, the biomass
 * is the sum of N unit exponentials, where N is a Poisson number whose mean is the biomass at the start. So it is exactly zero
 * with probability exp(-x/c). Dornic, Chaté and Muñoz (2005), doi:10.1103/PhysRevLett.94.100601.
 *
 * <p>Both samplers take and return biomass in those units, and are meant for up to about 50 of them.
 */
final class Feller {
    private static final double NEGLIGIBLE = 1e-17;
    private static final double CONVERGED = 1e-10;
    private static final int MOST_ITERATIONS = 50;

    /** No quantile lies beyond this, and exp(-z) is still a normal number there. */
    private static final double FARTHEST = 500;

    private Feller() {}

    /** A draw from a lane's own uniform numbers. */
    static double sample(double start, Uniforms uniforms, int lane) {
        double u = uniforms.next(lane);
        // Most populations this close to zero are far below one unit, and this settles them without an exponential.
        if (u < 1 - start) {
            return 0;
        }
        double term = StrictMath.exp(-start);
        double product = 1;
        for (int n = 1; u > term && term > 0; n++) {
            u -= term;
            term *= start / n;
            product *= uniforms.next(lane);
        }
        return product == 1 ? 0 : -StrictMath.log(Math.max(product, Double.MIN_NORMAL));
    }

    /** The quantile that matches a standard Gaussian's, so that correlated Gaussians give correlated biomass with the exact law. */
    static double quantile(double start, double gaussian) {
        // The chance of surviving is below the start, and so for most lies below even the far tail of the Gaussian.
        if (gaussian < 2 && start < 0.02) {
            return 0;
        }
        double above = Erf.erfc(gaussian / Math.sqrt(2)) / 2;
        if (above >= -StrictMath.expm1(-start)) {
            return 0;
        }
        double z = Math.pow(Math.max(0, Math.sqrt(start) + gaussian / Math.sqrt(2)), 2);
        double none = StrictMath.exp(-start);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            // A sum of n exponentials exceeds z when a Poisson number of mean z is below n.
            double chanceOfN = none;
            double lastOfZ = StrictMath.exp(-z);
            double fewer = 0;
            double survival = 0;
            double density = 0;
            for (int n = 1; n <= start || chanceOfN > NEGLIGIBLE * survival; n++) {
                chanceOfN *= start / n;
                fewer += lastOfZ;
                survival += chanceOfN * fewer;
                density += chanceOfN * lastOfZ;
                lastOfZ *= z / n;
            }
            // The logarithm of the survival function is concave, so Newton's method on it converges from anywhere.
            double change = StrictMath.log(survival / above) * survival / density;
            z = Math.max(0, Math.min(FARTHEST, z + change));
            if (Math.abs(change) <= CONVERGED * (1 + z)) {
                break;
            }
        }
        return z;
    }
}
