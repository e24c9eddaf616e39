package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.form.LaneDrift;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;

/**
 * The linearly implicit trapezoid, x' = x + (I - h J/2)^-1 (h f(x) + sqrt(h) G(x) xi), with J frozen, across lanes.
 * One step is one descent of a {@link Ladder}. The drift is the full nonlinear one, but the method is accurate only near
 * the state at which J was taken; {@link Trapezoid} looks after the rest.
 */
public final class FrozenTrapezoid {
    private final Kernel kernel;
    private final Ladder.Rung[] rungs;
    private final double duration;
    private final LaneDrift drift;
    private final Noise noise;
    private final Floor floor;
    private final Lanes state;
    private final Lanes inflow;
    private final Lanes force;
    private final Lanes change;

    public FrozenTrapezoid(Block block, double[] start, Ladder ladder) {
        kernel = block.kernel();
        rungs = ladder.rungsFor(block.width());
        duration = ladder.duration();
        drift = LaneDrift.of(block.dynamics(), kernel, block.width());
        noise = block.newNoise();
        floor = new Floor(kernel, block.width());
        state = Lanes.of(start, block.width());
        inflow = block.newLanes();
        force = block.newLanes();
        change = block.newLanes();
    }

    public Lanes state() {
        return state;
    }

    /** A constant term of the drift, which may differ between lanes. */
    public Lanes inflow() {
        return inflow;
    }

    public long floored(int lane) {
        return floor.count(lane);
    }

    Noise noise() {
        return noise;
    }

    /** Descends the ladder the given number of times. */
    public void advance(long descents) {
        for (long done = 1; done <= descents; done++) {
            for (Ladder.Rung rung : rungs) {
                step(rung);
                floor.apply(state, done * duration);
            }
        }
    }

    /** Descends once and leaves the range of the result to the caller. */
    void advanceUnchecked() {
        for (Ladder.Rung rung : rungs) {
            step(rung);
        }
    }

    private void step(Ladder.Rung rung) {
        drift.evaluate(state, force);
        addAndScale(force.data(), inflow.data(), rung.step(), force.end());
        noise.add(rung.step(), state, force);
        solve(rung);
        addAndScale(state.data(), change.data(), 1, state.end());
    }

    private static void addAndScale(double[] values, double[] terms, double factor, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            values[k] = (values[k] + terms[k]) * factor;
        }
    }

    private void solve(Ladder.Rung rung) {
        double[] values = change.data();
        for (int i = 0; i < change.rows(); i++) {
            System.arraycopy(force.data(), force.index(rung.source()[i]), values, change.index(i), change.width());
        }
        kernel.addProduct(rung.lower(), values, values);
        kernel.scaleRows(change, rung.inverseDiagonal());
        kernel.addProduct(rung.upper(), values, values);
    }
}
