package org.trophsim.validation.internal.check;

import java.util.Arrays;

/**
 * Halves the rate at which many series are sampled, after a binomial filter. At the frequencies that are read afterwards, it lets
 * through under 1e-11 of the power that would alias onto them.
 */
final class Decimator {
    /** The frequencies that are read turn by at most so many radians between the samples that come out. */
    static final double PASSBAND = 0.8;

    private static final double[] WEIGHTS = {1, 8, 28, 56, 70, 56, 28, 8, 1};
    private static final int ORDER = WEIGHTS.length - 1;

    private final double[][] recent;
    private final double[] output;
    private int newest;
    private boolean due;

    Decimator(int series) {
        recent = new double[WEIGHTS.length][series];
        output = new double[series];
    }

    /** The share of the power that passes, at a frequency of so many radians for each sample that goes in. */
    static double gain(double angle) {
        return StrictMath.pow(StrictMath.cos(angle / 2), 2 * ORDER);
    }

    /** Takes the next value of each series, and says whether there is a new output. */
    boolean add(double[] values) {
        newest = (newest + 1) % WEIGHTS.length;
        System.arraycopy(values, 0, recent[newest], 0, output.length);
        due = !due;
        if (due) {
            Arrays.fill(output, 0);
            for (int k = 0; k <= ORDER; k++) {
                Periodogram.addMultiple(output, WEIGHTS[k] / (1 << ORDER), recent[(newest + 1 + k) % WEIGHTS.length]);
            }
        }
        return due;
    }

    double[] output() {
        return output;
    }
}
