package org.trophsim.simulator.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.stat.StatUtils;

/** Assertions on independent replicates. */
public final class Statistics {
    public static final double Z = 4;

    private Statistics() {}

    public static double standardError(double[] values) {
        return Math.sqrt(StatUtils.variance(values) / values.length);
    }

    /** The mean is the expected one, within the default aim of 1% and four standard errors. */
    public static void assertMean(String what, double[] values, double expected) {

        assertThat(StatUtils.mean(values))
                .as(what)
                .isCloseTo(expected, within(0.01 * Math.abs(expected) + Z * standardError(values)));
    }
}
