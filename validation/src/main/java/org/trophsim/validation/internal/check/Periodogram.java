package org.trophsim.validation.internal.check;

import java.util.Arrays;

/**
 * The mean power of many series at one frequency, from Fourier sums under overlapping Gaussian windows. It keeps only the sums of
 * the open windows, so its memory does not grow with their length.
 *
 * <p>A window blurs the spectrum by a multiple of its curvature, and the window's derivative by three times as much. So 3/2 of the
 * power under the first, less 1/2 of that under the second, is free of that bias.
 */
final class Periodogram {
    /** Windows start two standard deviations apart, and so many overlap. Each is thus cut off at seven, at a weight of 2e-11. */
    static final int OVERLAP = 7;

    private final long hop;
    private final double cosine;
    private final double sine;

    /** A Gaussian's ratio from one sample to the next itself changes by this factor. */
    private final double curvature;

    private final double[] weight = new double[OVERLAP];
    private final double[] ratio = new double[OVERLAP];
    private final boolean[] open = new boolean[OVERLAP];
    private final double[][] real;
    private final double[][] imaginary;
    private final double[][] slopeReal;
    private final double[][] slopeImaginary;

    /** Twice the samples since each window's centre. */
    private final long[] age = new long[OVERLAP];

    private final double[] power;
    private double phaseReal = 1;
    private double phaseImaginary;
    private long untilHop;
    private int slot;
    private long begun;
    private long finished;

    /** Takes the radians per sample, the samples between the starts of windows, and the number of series. */
    Periodogram(double angle, long hop, int series) {
        this.hop = hop;
        cosine = StrictMath.cos(angle);
        sine = StrictMath.sin(angle);
        curvature = StrictMath.exp(-4.0 / hop / hop);
        real = new double[OVERLAP][series];
        imaginary = new double[OVERLAP][series];
        slopeReal = new double[OVERLAP][series];
        slopeImaginary = new double[OVERLAP][series];
        power = new double[series];
    }

    /** Takes the next value of each series. It begins no more windows than a quota, which may be raised later. */
    void add(double[] values, long quota) {
        if (untilHop-- == 0) {
            untilHop = hop - 1;
            turnOver(quota);
        }
        if (begun == finished) {
            return;
        }
        for (int w = 0; w < OVERLAP; w++) {
            if (open[w]) {
                double halfSteps = (double) age[w];
                age[w] += 2;
                addToBoth(real[w], slopeReal[w], weight[w] * phaseReal, halfSteps, values);
                addToBoth(imaginary[w], slopeImaginary[w], weight[w] * phaseImaginary, halfSteps, values);
                weight[w] *= ratio[w];
                ratio[w] *= curvature;
            }
        }
        double old = phaseReal;
        phaseReal = old * cosine - phaseImaginary * sine;
        phaseImaginary = old * sine + phaseImaginary * cosine;
    }

    private static void addToBoth(double[] sums, double[] slopes, double factor, double lever, double[] values) {
        for (int j = 0; j < sums.length; j++) {
            double term = factor * values[j];
            sums[j] += term;
            slopes[j] += lever * term;
        }
    }

    static void addMultiple(double[] sums, double factor, double[] values) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] += factor * values[j];
        }
    }

    /** Closes the oldest window, and opens another in its place. */
    private void turnOver(long quota) {
        slot = (slot + 1) % OVERLAP;
        if (open[slot]) {
            for (int j = 0; j < power.length; j++) {
                double plain = real[slot][j] * real[slot][j] + imaginary[slot][j] * imaginary[slot][j];
                double sloped =
                        slopeReal[slot][j] * slopeReal[slot][j] + slopeImaginary[slot][j] * slopeImaginary[slot][j];
                // The derivative, scaled to the window's own energy, is the window times sqrt(2) age / hop.
                power[j] += 1.5 * plain - sloped / hop / hop;
            }
            Arrays.fill(real[slot], 0);
            Arrays.fill(imaginary[slot], 0);
            Arrays.fill(slopeReal[slot], 0);
            Arrays.fill(slopeImaginary[slot], 0);
            finished++;
        }
        open[slot] = begun < quota;
        if (open[slot]) {
            begun++;
            age[slot] = -OVERLAP * hop;
            weight[slot] = StrictMath.exp(-OVERLAP * OVERLAP / 2.0);
            ratio[slot] = StrictMath.exp((2.0 * OVERLAP - 2.0 / hop) / hop);
        }
    }

    /** The mean power of a series, scaled so that independent values of variance one have power one. */
    double power(int series) {
        return power[series] / finished / (Math.sqrt(Math.PI) * hop / 2);
    }
}
