package org.trophsim.integrators.system;

/**
 * An autonomous system dx/dt = f(x) with its analytical Jacobian.
 *
 * <p>Several threads call one instance at once, so an implementation must keep no scratch state in its fields.
 */
public interface Dynamics {
    /** {@return the number of components of the state} */
    int dimension();

    /**
     * Evaluates f(x).
     *
     * @param x the state, which must not be changed
     * @param rate receives dx/dt, for every component
     */
    void drift(double[] x, double[] rate);

    /**
     * Reports the non-zero entries of the Jacobian at x.
     *
     * @param x the state, which must not be changed
     * @param entries receives each derivative of f
     */
    void jacobian(double[] x, JacobianEntries entries);
}
