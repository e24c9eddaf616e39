package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.form.Dispersal;
import org.trophsim.integrators.internal.form.LaneDrift;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.system.Dynamics;

/** The right-hand side that the adaptive methods see: the drift plus a constant inflow, never pushing a zero below zero. */
public final class RightHandSide {
    private final Dynamics dynamics;
    private final boolean nonNegative;
    private final int[] groups;
    private final double[] inflow;
    private final double[] clipped;
    private BiConsumer<double[], double[]> drift;
    private boolean pressed;
    private long evaluations;

    public RightHandSide(Dynamics dynamics, boolean nonNegative) {
        this(dynamics, nonNegative, IntStream.range(0, dynamics.dimension()).toArray());
    }

    /** A state that is never negative, part of whose drift is the given dispersal. */
    public RightHandSide(Dynamics dynamics, Dispersal dispersal) {
        this(dynamics, true, Graphs.components(dispersal.rates()));
    }

    private RightHandSide(Dynamics dynamics, boolean nonNegative, int[] groups) {
        this.groups = groups;
        this.dynamics = dynamics;
        this.nonNegative = nonNegative;
        inflow = new double[dynamics.dimension()];
        clipped = new double[inflow.length];
        drift = dynamics::drift;
    }

    Dynamics dynamics() {
        return dynamics;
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

    void evaluate(double[] x, double[] rate) {
        if (++evaluations == 1 + Unrolled.WORTHWHILE / 10 / x.length
                && dynamics instanceof LaneDrift.Provider provider) {
            drift = provider.forLongRuns();
        }
        drift.accept(x, rate);
        if (nonNegative && !(dynamics instanceof LaneDrift.Provider) && Double.isNaN(sum(rate))) {
            // A trial stage may dip below zero, where a user's drift with roots or powers is undefined.
            for (int i = 0; i < x.length; i++) {
                clipped[i] = Math.max(0, x[i]);
            }
            dynamics.drift(clipped, rate);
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
