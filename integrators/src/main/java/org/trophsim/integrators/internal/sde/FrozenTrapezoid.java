package org.trophsim.integrators.internal.sde;

import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.LaneFunction;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;

/**
 * The linearly implicit trapezoid, x' = x + (I - h J/2)^-1 (h f(x) + sqrt(h) G(x) xi), with J frozen, across lanes.
 * One step is one cycle of a {@link SubstepSchedule}. The drift is the full nonlinear one, but the method is accurate only near
 * the state at which J was taken; {@link Trapezoid} looks after the rest.
 */
public final class FrozenTrapezoid implements RegularStepper {
    private final Kernel kernel;
    private final SubstepSchedule schedule;
    private SubstepSchedule.Substep @Nullable [] substeps;
    private final double duration;
    private final LaneFunction drift;
    private final Noise noise;
    private final Floor floor;
    private final Lanes state;
    private final Lanes inflow;
    private final Lanes force;
    private final Lanes change;

    public FrozenTrapezoid(Block block, double[] start, SubstepSchedule schedule) {
        kernel = block.kernel();
        this.schedule = schedule;
        duration = schedule.duration();
        drift = block.equations().acrossLanes(kernel, block.width());
        noise = block.newNoise();
        floor = new Floor(block);
        state = Lanes.of(start, block.width());
        inflow = block.newLanes();
        force = block.newLanes();
        change = block.newLanes();
    }

    /** The factors can be large, so they are made only for a block that comes to use them. */
    private SubstepSchedule.Substep[] substeps() {
        if (substeps == null) {
            substeps = schedule.substepsFor(state.width());
        }
        return substeps;
    }

    public Lanes state() {
        return state;
    }

    /** A constant term of the drift, which may differ between lanes. */
    public Lanes inflow() {
        return inflow;
    }

    @Override
    public Lanes sample() {
        return state;
    }

    @Override
    public Floored floored(int lane) {
        return floor.total(lane);
    }

    Noise noise() {
        return noise;
    }

    /** Goes through the schedule the given number of times. Cycle number k starts at k times the schedule's duration. */
    @Override
    public void advance(long first, long count) {
        for (long k = first; k < first + count; k++) {
            double time = k * duration;
            for (SubstepSchedule.Substep substep : substeps()) {
                step(time, substep);
                time += substep.step();
                floor.apply(state, time);
            }
        }
    }

    /** Goes through the schedule once and leaves the range of the result to the caller. */
    void advanceUnchecked(double from) {
        double time = from;
        for (SubstepSchedule.Substep substep : substeps()) {
            step(time, substep);
            time += substep.step();
        }
    }

    /** Taking the drift at the middle of the step keeps the second order when it depends on time. */
    private void step(double time, SubstepSchedule.Substep substep) {
        drift.evaluate(time + substep.step() / 2, state, force);
        addAndScale(force.data(), inflow.data(), substep.step(), force.end());
        noise.add(time, substep.step(), state, force);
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
