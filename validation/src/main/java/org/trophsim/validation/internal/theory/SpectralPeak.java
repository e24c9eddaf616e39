package org.trophsim.validation.internal.theory;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/** The highest peak of a power spectrum away from frequency zero. */
public record SpectralPeak(double frequency, double power) {
    /** A maximum is a peak if it is this many times the lowest power at any lower frequency. */
    private static final double PROMINENCE = 1.05;

    /** The peak is interpolated from so many frequencies on each side of the highest one. */
    private static final int NEIGHBOURS = 3;

    public double period() {
        return 2 * Math.PI / frequency;
    }

    /** Empty if the spectrum only falls, or is zero or undefined. */
    public static Optional<SpectralPeak> of(double[] frequencies, double[] power) {
        int best = -1;
        double lowest = power[0];
        for (int k = NEIGHBOURS; k < power.length - NEIGHBOURS; k++) {
            lowest = Math.min(lowest, power[k]);
            if (power[k] > PROMINENCE * lowest
                    && power[k] >= Math.max(power[k - 1], power[k + 1])
                    && (best < 0 || power[k] > power[best])) {
                best = k;
            }
        }
        return best < 0 ? Optional.empty() : Optional.of(around(best, frequencies, power));
    }

    private static SpectralPeak around(int k, double[] frequencies, double[] power) {
        double spacing = frequencies[k + 1] - frequencies[k];
        double[] offsets = Arrays.stream(frequencies, k - NEIGHBOURS, k + NEIGHBOURS + 1)
                .map(omega -> (omega - frequencies[k]) / spacing)
                .toArray();
        double[] logs = Arrays.stream(power, k - NEIGHBOURS, k + NEIGHBOURS + 1)
                .map(value -> StrictMath.log(value / power[k]))
                .toArray();
        UnivariatePointValuePair top = new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(new PolynomialFunctionLagrangeForm(offsets, logs)),
                        GoalType.MAXIMIZE,
                        new SearchInterval(offsets[NEIGHBOURS - 1], 1, 0));
        return new SpectralPeak(frequencies[k] + spacing * top.getPoint(), power[k] * StrictMath.exp(top.getValue()));
    }
}
