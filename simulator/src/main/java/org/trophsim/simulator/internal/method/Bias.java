package org.trophsim.simulator.internal.method;

import org.trophsim.simulator.internal.text.Numbers;

/**
 * An estimate of the relative error that a step leaves in means, variances and times.
 *
 * @param cause the largest part of it, as a phrase for the user
 */
public record Bias(double size, String cause) {
    static final Bias NONE = new Bias(0, "");

    /** For errors that can add up in one result. */
    Bias plus(Bias other) {
        return new Bias(size + other.size, max(other).cause);
    }

    /** For errors that show in different results. */
    Bias max(Bias other) {
        return other.size > size || Double.isNaN(other.size) ? other : this;
    }

    Bias times(double factor) {
        return new Bias(size * factor, cause);
    }

    /** Such as "about 12%". */
    public String inWords() {
        return size < 1 ? "about " + Numbers.significant(100 * size, size < 0.1 ? 1 : 2) + "%" : "100% or more";
    }
}
