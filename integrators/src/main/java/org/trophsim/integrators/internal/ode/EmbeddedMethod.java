package org.trophsim.integrators.internal.ode;

/** A one-step method with an embedded error estimate and dense output. It allocates nothing per step. */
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
    boolean heldBack(double[] next);
}
