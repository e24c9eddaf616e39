package org.trophsim.validation.internal.check;

import org.apache.commons.math3.distribution.TDistribution;
import org.trophsim.integrators.internal.linalg.Matrix;

/** An observed mean and covariance, with the standard errors of the covariance and of the correlation. */
public record Estimate(double[] mean, Matrix covariance, Matrix standardError, Matrix correlationError) {
    /** The quantile that turns a standard error into a 95% interval. */
    public static double quantile95() {
        return new TDistribution(null, CovarianceSampler.REPLICATES - 1).inverseCumulativeProbability(0.975);
    }
}
