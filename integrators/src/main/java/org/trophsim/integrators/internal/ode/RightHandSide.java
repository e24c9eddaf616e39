package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.equations.StateFunction;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.linalg.Graphs;
import org.trophsim.integrators.internal.state.IntegrationFailure;

/** The right-hand side that the adaptive methods see: the drift plus a constant inflow, never pushing a zero below zero. */
public final class RightHandSide {
    private final Equations equations;
    private final boolean nonNegative;
    private final int[] groups;
    private final double[] inflow;
    private final double[] clipped;
    private StateFunction drift;
    private boolean pressed;
    private long untilQuickerDrift;
    private final boolean[] bounded;

    /** The time of the last evaluation, for a harvest that varies. */
    private double lastTime;

    /** The component whose typed rate was not finite in an evaluation since this was last reset, or -1. */
    private int undefined = -1;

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
        untilQuickerDrift = evaluationsOfALongRun();
        bounded = new boolean[inflow.length];
        for (int i = 0; i < bounded.length; i++) {
            bounded[i] = nonNegative && !equations.signed(i);
        }
    }

    /** Whether a component is never negative. */
    boolean bounded(int i) {
        return bounded[i];
    }

    int undefined() {
        return undefined;
    }

    /** The same, but if there is none, a typed rate whose slope at a state is not finite. That is the edge of where it is defined. */
    int undefinedAt(double time, double[] x) {
        if (undefined < 0 && equations.typed()) {
            equations.jacobian(
                    time, x, (i, j, slope) -> undefined = undefined < 0 && !Double.isFinite(slope) ? i : undefined);
        }
        return undefined;
    }

    void forgetUndefined() {
        undefined = -1;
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
        return pressed || equations.dependsOnTime();
    }

    /** The constant inflow, less any harvest that is part of the drift. */
    double inflow(int i) {
        return inflow[i] - equations.harvest(lastTime, i);
    }

    /** Whether an outflow can take this component to zero in finite time. */
    boolean drained(int i) {
        return bounded[i] && inflow(i) < 0;
    }

    private long evaluationsOfALongRun() {
        return 1 + Unrolled.WORTHWHILE / 10 / inflow.length;
    }

    /** A large Lotka-Volterra form gains only by the vector kernel, whose warm-up can take longer than a whole stiff run. */
    private void considerQuickerDrift() {
        if (dimension() > Linearisation.LARGEST_DENSE
                && equations.lotkaVolterra().isPresent()
                && !Kernels.forWork(evaluationsOfALongRun() * equations.coefficients())
                        .isVector()) {
            untilQuickerDrift = evaluationsOfALongRun();
        } else {
            drift = equations.forLongRuns();
        }
    }

    void evaluate(double time, double[] x, double[] rate) {
        if (--untilQuickerDrift == 0) {
            considerQuickerDrift();
        }
        lastTime = time;
        drift.evaluate(time, x, rate);
        if (!equations.definedBelowZero() && !Double.isFinite(sum(rate))) {
            retryAtZero(time, x, rate);
        }
        for (int i = 0; pressed && i < x.length; i++) {
            rate[i] = bounded[i] && inflow[i] < 0 && x[i] <= 0 ? Math.max(0, rate[i] + inflow[i]) : rate[i] + inflow[i];
        }
    }

    /** Takes the Jacobian at x, where the last evaluation gave {@code rate}. */
    void linearise(Linearisation linear, double time, double[] x, double[] rate) {
        linear.update(time, x, rate);
        for (int i = 0; i < x.length; i++) {
            // A harvest holds an emptied population at zero. Left coupled to its neighbours, it would chatter there in
            // tiny steps.
            if (x[i] == 0 && rate[i] == 0 && drained(i)) {
                linear.hold(i);
            }
        }
    }

    /** A trial stage may dip below zero, where a user's drift with roots or powers is undefined. */
    private void retryAtZero(double time, double[] x, double[] rate) {
        if (nonNegative && Double.isNaN(sum(rate))) {
            for (int i = 0; i < x.length; i++) {
                clipped[i] = bounded[i] ? Math.max(0, x[i]) : x[i];
            }
            equations.drift(time, clipped, rate);
        }
        // Only the first such rate is the cause, and only at a state that has not blown up by itself.
        if (equations.typed()
                && Arrays.stream(x).allMatch(value -> Math.abs(value) < Math.sqrt(IntegrationFailure.LIMIT))) {
            IntStream.range(0, x.length)
                    .filter(i -> !Double.isFinite(rate[i]))
                    .findFirst()
                    .ifPresent(i -> undefined = i);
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
