package org.trophsim.integrators.internal.process;

import org.trophsim.integrators.internal.formula.Term;

/**
 * A process in one patch: how often it happens, and what one event of it does.
 *
 * @param name how it was written, for messages
 * @param variables those of the patch that it changes, each by the whole number in {@code changes}
 */
public record Jump(String name, Term rate, int[] variables, double[] changes) {
    /** A process that adds to one variable, or takes from it. */
    public static Jump of(String name, Term rate, int variable, double change) {
        return new Jump(name, rate, new int[] {variable}, new double[] {change});
    }

    /** What an event adds to each of a patch's variables. */
    public double[] onEach(int count) {
        double[] each = new double[count];
        for (int k = 0; k < variables.length; k++) {
            each[variables[k]] = changes[k];
        }
        return each;
    }

    public Jump at(Term otherRate) {
        return new Jump(name, otherRate, variables, changes);
    }
}
