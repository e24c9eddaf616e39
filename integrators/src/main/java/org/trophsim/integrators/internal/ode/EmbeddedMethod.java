package org.trophsim.integrators.internal.ode;

import org.trophsim.integrators.internal.state.Snapshot;

/** A method with an embedded error estimate and dense output. It allocates nothing per step. */
public interface EmbeddedMethod {
    /** The order of the solution. */
    int order();

    /** Gets ready for steps from x, where the drift is {@code rate}, and returns the longest that its error estimate can judge. */
    default double prepare(double time, double[] x, double[] rate) {
        return Double.POSITIVE_INFINITY;
    }

    /** Tries a step from the state last prepared for. */
    void attempt(double time, double[] x, double[] rate, double h, double[] next, double[] error);

    /** Writes the drift at the end of the last attempt. */
    void rateAtEnd(double end, double[] next, double[] rate);

    /** The solution at a fraction of the last attempt, which went from x to next. */
    void interpolate(double[] x, double[] next, double fraction, double[] out);

    /** Whether stability rather than accuracy limited the last attempt. */
    default boolean heldBack(double[] next) {
        return false;
    }

    /** Forgets the steps so far, because the path has jumped. Only a method with a memory needs this and the methods below. */
    default void restart() {}

    /**
     * Hears that the last attempt stands, and returns the factor by which to change the step.
     *
     * @param next the state at its end, with any negative values mended
     * @param size its error, in units of what is allowed
     * @param suggested the factor that suits a method without a memory
     */
    default double accepted(double[] next, double size, double suggested) {
        return suggested;
    }

    /** The share of the relative tolerance that the next step may use. */
    default double shareOfTolerance() {
        return 1;
    }

    /** Saves or restores what the next steps depend on. */
    default void checkpoint(Snapshot snapshot) {}
}
