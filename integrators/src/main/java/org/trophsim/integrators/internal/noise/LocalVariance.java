package org.trophsim.integrators.internal.noise;

/** For each component, the variance per unit time v(x) = constant + root x + linear x^2. */
public record LocalVariance(double[] constant, double[] root, double[] linear) {
    public double at(int i, double x) {
        return constant[i] + x * (root[i] + x * linear[i]);
    }

    /** The variance per unit time of the relative change, v(x)/x^2. No noise acts at zero. */
    public double relativeAt(int i, double x) {
        return x > 0 ? (constant[i] / x + root[i]) / x + linear[i] : 0;
    }

    public boolean acts(int i) {
        return constant[i] + root[i] + linear[i] > 0;
    }

    /** Whether the noise can take the component all the way to zero, which environmental noise cannot. */
    public boolean reachesZero(int i) {
        return constant[i] + root[i] > 0;
    }

    /**
     * The integral of 1/sqrt(v) from one biomass up to a higher one. On that scale the noise is a standard Brownian motion. It is
     * written so that no nearly equal numbers are subtracted.
     */
    public double distance(int i, double low, double high) {
        double rootLow = Math.sqrt(at(i, low));
        double straight = (high - low) / (rootLow + Math.sqrt(at(i, high)));
        if (linear[i] == 0) {
            return 2 * straight;
        }
        double sigma = Math.sqrt(linear[i]);
        double gain = sigma * straight * (root[i] + linear[i] * (low + high)) + linear[i] * (high - low);
        return StrictMath.log1p(gain / (sigma * rootLow + linear[i] * low + root[i] / 2)) / sigma;
    }

    /** The biomass that lies at a {@link #distance} above another. */
    public double above(int i, double low, double distance) {
        double angle = Math.sqrt(linear[i]) * distance;
        double slope = root[i] + 2 * linear[i] * low;
        return low
                + Math.sqrt(at(i, low)) * distance * sinhOverArgument(angle)
                + slope * Math.pow(distance * sinhOverArgument(angle / 2) / 2, 2);
    }

    private static double sinhOverArgument(double x) {
        return x == 0 ? 1 : StrictMath.sinh(Math.min(x, 100)) / Math.min(x, 100);
    }
}
