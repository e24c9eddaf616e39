package org.trophsim.simulator.internal.method;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/** Exact results for dx = f(x) dt + sqrt(v(x)) dW on the positive numbers, by the midpoint rule on a logarithmic grid. */
record OneDimensionalLaw(DoubleUnaryOperator drift, DoubleUnaryOperator variance) {
    private static final int POINTS = 200_000;

    /** The grid's midpoints, their widths, and the integral of 2 f/v up to each, less its largest value. */
    private double[][] grid(double low, double high) {
        double[][] grid = new double[3][POINTS];
        double spacing = Math.log(high / low) / POINTS;
        double sum = 0;
        // The sum runs downward, since its terms near zero can be large enough to round all others away.
        for (int k = POINTS - 1; k >= 0; k--) {
            double x = low * Math.exp((k + 0.5) * spacing);
            double part = 2 * drift.applyAsDouble(x) / variance.applyAsDouble(x) * x * spacing;
            grid[0][k] = x;
            grid[1][k] = x * spacing;
            grid[2][k] = sum - part / 2;
            sum -= part;
        }
        double largest = StatUtils.max(grid[2]);
        Arrays.setAll(grid[2], k -> grid[2][k] - largest);
        return grid;
    }

    /**
     * The stationary mean and variance. The mass below the grid is exp(integral)/f(0): that holds for the power law under
     * demographic noise, and for the time spent at zero under exogenous noise, which does not act there.
     */
    double[] stationaryMoments(double high) {
        double[][] grid = grid(1e-12 * high, high);
        double[] sums = {drift.applyAsDouble(0) > 0 ? Math.exp(grid[2][0]) / drift.applyAsDouble(0) : 0, 0, 0};
        for (int k = 0; k < POINTS; k++) {
            double mass = 2 * Math.exp(grid[2][k]) / variance.applyAsDouble(grid[0][k]) * grid[1][k];
            for (int power = 0; power < 3; power++) {
                sums[power] += mass * Math.pow(grid[0][k], power);
            }
        }
        return new double[] {sums[1] / sums[0], sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2)};
    }

    /** The mean time from a start down to a threshold. */
    double meanPassageTime(double start, double threshold, double high) {
        double[][] grid = grid(Math.max(threshold, 1e-14 * high), high);
        double above = 0;
        double time = 0;
        for (int k = POINTS - 1; k >= 0; k--) {
            double mass = 2 * Math.exp(grid[2][k]) / variance.applyAsDouble(grid[0][k]) * grid[1][k];
            time += grid[0][k] < start ? (above + mass / 2) * Math.exp(-grid[2][k]) * grid[1][k] : 0;
            above += mass;
        }
        return time;
    }
}
