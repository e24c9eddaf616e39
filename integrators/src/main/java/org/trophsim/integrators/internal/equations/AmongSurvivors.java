package org.trophsim.integrators.internal.equations;

import org.trophsim.integrators.internal.formula.Forcing;
import org.trophsim.integrators.system.JacobianEntries;

/**
 * Equations under a constant inflow, from which some populations are absent for good. Each of those keeps its place, but neither acts
 * nor is acted on, and would decay at a set rate. The Jacobian is then that of the survivors, and that rate once for each of the absent.
 */
public final class AmongSurvivors extends ForwardingEquations {
    private final double[] inflow;
    private final boolean[] absent;
    private final double decay;

    /** The base must not change in time. */
    public AmongSurvivors(Equations base, double[] inflow, boolean[] absent, double decay) {
        super(base);
        this.inflow = inflow;
        this.absent = absent;
        this.decay = decay;
    }

    /** A harvest stops when nothing is left. */
    private double amended(int i, double x, double rate) {
        if (absent[i]) {
            return -decay * x;
        }
        return x <= 0 && inflow[i] < 0 && !signed(i) ? Math.max(0, rate + inflow[i]) : rate + inflow[i];
    }

    @Override
    public void drift(double time, double[] x, double[] rate) {
        base.drift(time, x, rate);
        for (int i = 0; i < x.length; i++) {
            rate[i] = amended(i, x[i], rate[i]);
        }
    }

    @Override
    LaneFunction around(LaneFunction drift) {
        return (time, x, rate) -> {
            drift.evaluate(time, x, rate);
            for (int i = 0; i < x.rows(); i++) {
                for (int k = x.index(i); (absent[i] || inflow[i] != 0) && k < x.index(i + 1); k++) {
                    rate.data()[k] = amended(i, x.data()[k], rate.data()[k]);
                }
            }
        };
    }

    @Override
    public void jacobian(double time, double[] x, JacobianEntries entries) {
        base.jacobian(time, x, (i, j, slope) -> entries.add(i, j, absent[i] || absent[j] ? 0 : slope));
        for (int i = 0; i < x.length; i++) {
            entries.add(i, i, absent[i] ? -decay : 0);
        }
    }

    @Override
    public boolean dependsOnTime() {
        return false;
    }

    @Override
    public Forcing forcing(double[] start, double end) {
        return Forcing.NONE;
    }
}
