package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.form.LaneDrift;
import org.trophsim.integrators.internal.form.LotkaVolterra;
import org.trophsim.integrators.internal.lanes.EulerForm;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The Euler-Maruyama method, x' = x + h f(x) + sqrt(h) G(x) xi: strong order 1/2, weak order 1, one drift per step.
 * Maruyama (1955), doi:10.1007/BF02846028.
 */
public final class EulerMaruyama implements Stepper {
    /** Writes x + h f(x) to y. */
    private interface Drift {
        void step(Lanes x, Lanes y);
    }

    private final Block block;
    private final double step;
    private final Noise noise;
    private final Floor floor;
    private Lanes state;
    private Lanes next;
    private double[] inflow;
    private Drift wholeStep;

    public EulerMaruyama(Block block, double[] start, double step) {
        this.block = block;
        this.step = step;
        noise = block.newNoise();
        floor = new Floor(block.kernel(), block.width());
        state = Lanes.of(start, block.width());
        next = block.newLanes();
        inflow = new double[start.length];
        wholeStep = drift(block, step, inflow);
    }

    private static Drift drift(Block block, double h, double[] inflow) {
        Kernel kernel = block.kernel();
        if (block.dynamics() instanceof LotkaVolterra form) {
            EulerForm coefficients = form.euler(h, inflow, block.width());
            return (x, y) -> kernel.euler(coefficients, x.data(), y.data());
        }
        LaneDrift drift = LaneDrift.of(block.dynamics(), kernel, block.width());
        double[] constant = Lanes.of(inflow, block.width()).data();
        return (x, y) -> {
            drift.evaluate(x, y);
            double[] from = x.data();
            double[] to = y.data();
            for (int k = Lanes.ORIGIN; k < x.end(); k++) {
                to[k] = from[k] + h * (to[k] + constant[k]);
            }
        };
    }

    @Override
    public void advance(long steps) {
        for (long done = 1; done <= steps; done++) {
            step(wholeStep, step, done * step);
        }
    }

    @Override
    public void advanceBy(double duration) {
        step(drift(block, duration, inflow), duration, duration);
    }

    private void step(Drift drift, double h, double elapsed) {
        Lanes x = state;
        Lanes y = next;
        drift.step(x, y);
        noise.add(h, x, y);
        floor.apply(y, elapsed);
        state = y;
        next = x;
    }

    @Override
    public Lanes state() {
        return state;
    }

    @Override
    public void setInflow(double[] values) {
        inflow = values.clone();
        wholeStep = drift(block, step, inflow);
    }

    @Override
    public long floored(int lane) {
        return floor.count(lane);
    }

    @Override
    public void exchange(Snapshot snapshot) {
        snapshot.exchange(state.data());
        noise.exchange(snapshot);
        floor.exchange(snapshot);
    }
}
