package org.trophsim.integrators.internal.noise;

import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * The noise that comes from each process happening at random. In the diffusion approximation a process at rate a adds
 * sqrt(a) dW times its changes. Gillespie (2000), doi:10.1063/1.481811.
 *
 * @param strength a factor on that term. Below one, it is the noise of populations that are 1 / strength^2 times as large
 */
public record IndividualNoise(Processes processes, double strength) {
    /** Reports the covariance that it adds per unit time. Repeated entries are to be summed. */
    public void covariance(double time, double[] x, JacobianEntries entries) {
        processes.covariance(time, x, (i, j, value) -> entries.add(i, j, strength * strength * value));
    }

    /** The diagonal of that covariance. */
    public double[] variances(double time, double[] x) {
        double[] variance = new double[x.length];
        covariance(time, x, (i, j, value) -> variance[i] += i == j ? value : 0);
        return variance;
    }

    public IndividualNoise scaled(double factor) {
        return new IndividualNoise(processes, strength * factor);
    }
}
