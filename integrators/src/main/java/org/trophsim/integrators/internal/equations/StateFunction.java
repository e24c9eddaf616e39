package org.trophsim.integrators.internal.equations;

/** A function of time and one state. */
public interface StateFunction {
    void evaluate(double time, double[] x, double[] result);
}
