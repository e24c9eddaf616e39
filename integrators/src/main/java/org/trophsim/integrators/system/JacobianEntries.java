package org.trophsim.integrators.system;

/** Collects a Jacobian entry by entry. Entries never added are zero, and repeated ones are summed. */
@FunctionalInterface
public interface JacobianEntries {
    /**
     * Adds to one entry.
     *
     * @param row the affected component i, from 0
     * @param column the acting component j, from 0
     * @param value a term of the derivative of f_i with respect to x_j
     */
    void add(int row, int column, double value);
}
