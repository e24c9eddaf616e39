package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.StateFunction;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.linalg.Graphs;

/** The right-hand side that the adaptive methods see: the drift plus a constant inflow, never pushing a zero below zero. */
public final class RightHandSide {
    private final Equations equations;
    private final boolean nonNegative;
    private final int[] groups;
    private final double[] inflow;
    private final double[] clipped;
    private StateFunction drift;
    private boolean pressed;
    private long evaluations;

    public RightHandSide(Equations equations, boolean nonNegative) {
        this(equations, nonNegative, IntStream.range(0, equations.dimension()).toArray());
    }

    /** For populations, which are never negative, and whose errors are judged together where dispersal connects them. */
    public static RightHandSide ofPopulations(Equations equations) {
        return new RightHandSide(
                equations, true, Graphs.components(equations.dispersal().rates()));
    }

    private RightHandSide(Equations equations, boolean nonNegative, int[] groups) {
        this.groups = groups;
        this.equations = equations;
        this.nonNegative = nonNegative;
        inflow = new double[equations.dimension()];
        clipped = new double[inflow.length];
        drift = equations::drift;
    }

    Equations equations() {
        return equations;
    }

    boolean nonNegative() {
        return nonNegative;
    }

    int dimension() {
        return inflow.length;
    }

    void setInflow(double[] values) {
        System.arraycopy(values, 0, inflow, 0, inflow.length);
        pressed = Arrays.stream(values).anyMatch(v -> v != 0);
    }

    /** Components that dispersal connects have the same group. */
    int group(int i) {
        return groups[i];
    }

    boolean pressed() {
        return pressed;
    }

    double inflow(int i) {
        return inflow[i];
    }

    /** Whether an outflow can take this component to zero in finite time. */
    boolean drained(int i) {
        return inflow[i] < 0;
    }

    void evaluate(double time, double[] x, double[] rate) {
        if (++evaluations == 1 + Unrolled.WORTHWHILE / 10 / x.length) {
            drift = equations.forLongRuns();
        }
        drift.evaluate(time, x, rate);
        if (nonNegative && !equations.definedBelowZero() && Double.isNaN(sum(rate))) {
            // A trial stage may dip below zero, where a user's drift with roots or powers is undefined.
            for (int i = 0; i < x.length; i++) {
                clipped[i] = Math.max(0, x[i]);
            }
            equations.drift(time, clipped, rate);
        }
        for (int i = 0; pressed && i < x.length; i++) {
            rate[i] = nonNegative && drained(i) && x[i] <= 0 ? Math.max(0, rate[i] + inflow[i]) : rate[i] + inflow[i];
        }
    }

    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
