package org.trophsim.integrators.internal.sde;

import org.trophsim.integrators.internal.form.LaneDrift;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;

/**
 * The linearly implicit trapezoid, x' = x + (I - h J/2)^-1 (h f(x) + sqrt(h) G(x) xi), with J frozen, across lanes.
 * One step is one cycle of a {@link SubstepSchedule}. The drift is the full nonlinear one, but the method is accurate only near
 * the state at which J was taken; {@link Trapezoid} looks after the rest.
 */
public final class FrozenTrapezoid {
    private final Kernel kernel;
    private final SubstepSchedule.Substep[] substeps;
    private final double duration;
    private final LaneDrift drift;
    private final Noise noise;
    private final Floor floor;
    private final Lanes state;
    private final Lanes inflow;
    private final Lanes force;
    private final Lanes change;

    public FrozenTrapezoid(Block block, double[] start, SubstepSchedule schedule) {
        kernel = block.kernel();
        substeps = schedule.substepsFor(block.width());
        duration = schedule.duration();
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

    /** Goes through the schedule the given number of times. */
    public void advance(long cycles) {
        for (long done = 1; done <= cycles; done++) {
            for (SubstepSchedule.Substep substep : substeps) {
                step(substep);
                floor.apply(state, done * duration);
            }
        }
    }

    /** Goes through the schedule once and leaves the range of the result to the caller. */
    void advanceUnchecked() {
        for (SubstepSchedule.Substep substep : substeps) {
            step(substep);
        }
    }

    private void step(SubstepSchedule.Substep substep) {
        drift.evaluate(state, force);
        addAndScale(force.data(), inflow.data(), substep.step(), force.end());
        noise.add(substep.step(), state, force);
        solve(substep);
        addAndScale(state.data(), change.data(), 1, state.end());
    }

    private static void addAndScale(double[] values, double[] terms, double factor, int end) {
        for (int k = Lanes.ORIGIN; k < end; k++) {
            values[k] = (values[k] + terms[k]) * factor;
        }
    }

    private void solve(SubstepSchedule.Substep substep) {
        double[] values = change.data();
        for (int i = 0; i < change.rows(); i++) {
            System.arraycopy(force.data(), force.index(substep.source()[i]), values, change.index(i), change.width());
        }
        kernel.addProduct(substep.lower(), values, values);
        kernel.scaleRows(change, substep.inverseDiagonal());
        kernel.addProduct(substep.upper(), values, values);
    }
}
