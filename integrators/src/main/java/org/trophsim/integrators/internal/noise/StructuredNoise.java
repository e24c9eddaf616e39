package org.trophsim.integrators.internal.noise;

import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * A correlated or coloured source on a block of replicates.
 *
 * <p>Coloured noise advances by the trapezoid rule, which keeps its variance 1/(2 tau) at any step and hands the state
 * exactly dW - tau d eta, the integral of eta over the step.
 */
final class StructuredNoise {
    private final NoiseSource source;
    private final Gaussians gaussians;
    private final double[] z;
    private final double[][] eta;

    StructuredNoise(NoiseSource source, Gaussians gaussians, int width) {
        this.source = source;
        this.gaussians = gaussians;
        z = new double[source.components().length];
        eta = new double[width][source.coloured() ? z.length : 0];
        if (source.coloured()) {
            int first = gaussians.take(z.length);
            for (int lane = 0; lane < width; lane++) {
                correlate(first + lane);
                for (int k = 0; k < z.length; k++) {
                    eta[lane][k] = z[k] / Math.sqrt(2 * source.timescale());
                }
            }
        }
    }

    void add(double step, Lanes x, Lanes y) {
        int first = gaussians.take(z.length);
        double rootStep = Math.sqrt(step);
        for (int lane = 0; lane < eta.length; lane++) {
            correlate(first + lane);
            for (int k = 0; k < z.length; k++) {
                double increment = rootStep * z[k];
                if (source.coloured()) {
                    double change = (increment - step * eta[lane][k]) / (source.timescale() + step / 2);
                    increment = step * (eta[lane][k] + change / 2);
                    eta[lane][k] += change;
                }
                int at = x.index(source.components()[k]) + lane;
                y.data()[at] += source.sigma()[k] * source.scaling().at(x.data()[at]) * increment;
            }
        }
    }

    private void correlate(int first) {
        for (int k = 0; k < z.length; k++) {
            z[k] = gaussians.values()[first + k * eta.length];
        }
        source.correlation().mix(z);
    }

    void copyMemory(int lane, StructuredNoise other, int otherLane) {
        System.arraycopy(other.eta[otherLane], 0, eta[lane], 0, eta[lane].length);
    }

    void checkpoint(Snapshot snapshot) {
        for (double[] memory : eta) {
            snapshot.include(memory);
        }
    }
}
