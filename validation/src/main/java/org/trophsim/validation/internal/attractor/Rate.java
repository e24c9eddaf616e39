package org.trophsim.validation.internal.attractor;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * A rate of growth, averaged along a path.
 *
 * @param error its standard error in chaos; elsewhere about how far it may be off, which is often zero
 */
public record Rate(double value, double error) {
    /** The mean of the rates in successive stretches that are long enough to be independent. */
    public static Rate ofBatches(double[] rates) {
        SummaryStatistics batches = new SummaryStatistics();
        Arrays.stream(rates).forEach(batches::addValue);
        return new Rate(batches.getMean(), batches.getStandardDeviation() / Math.sqrt(rates.length));
    }

    /** By how many standard errors the later half of some batches differs from the earlier. */
    static double drift(double[] batches) {
        Rate early = ofBatches(Arrays.copyOf(batches, batches.length / 2));
        Rate late = ofBatches(Arrays.copyOfRange(batches, batches.length / 2, batches.length));
        double change = Math.abs(late.value - early.value);
        return change <= 1e-6 * Math.abs(late.value) ? 0 : change / Math.hypot(early.error, late.error);
    }
}
