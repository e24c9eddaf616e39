package org.trophsim.integrators.internal.sde;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.equations.StochasticSystem;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.linalg.Spectrum;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The stochastic trapezoid for recorded trajectories. A replicate near a stable equilibrium takes the block's step with
 * the Jacobian frozen there. One that is far from it, or has just been disturbed, takes sub-steps of its own. Which it
 * does depends on its own state alone, so its path does not depend on the rest of the block.
 */
public final class Trapezoid implements Stepper {
    /** A stable equilibrium, and the schedule that spans one step there. */
    public record Anchor(double[] equilibrium, SubstepSchedule schedule) {
        public static Anchor at(StochasticSystem system, double[] equilibrium, double step) {
            double fastest = system.equations().sparseJacobian(0, equilibrium).norm();
            return new Anchor(
                    equilibrium,
                    SubstepSchedule.spanning(
                            system.equations(),
                            equilibrium,
                            step,
                            Math.max(fastest, system.diffusion().fastestColourRate())));
        }
    }

    private final double step;
    private final SingleReplicateTrapezoid single;
    private final @Nullable FrozenTrapezoid frozen;
    private final double[] centre;
    private final double radius;
    private final Lanes state;
    private final boolean[] near;

    private double[] inflow;
    private boolean disturbed;

    public Trapezoid(Block block, double[] start, double step, @Nullable Anchor anchor) {
        this.step = step;
        single = new SingleReplicateTrapezoid(block);
        frozen = anchor == null ? null : new FrozenTrapezoid(block, start, anchor.schedule());
        centre = anchor == null ? start : anchor.equilibrium();
        radius = anchor == null ? 0 : frozenRadius(anchor.schedule().size());
        state = Lanes.of(start, block.width());
        near = new boolean[block.width()];

        inflow = new double[start.length];
        disturbed = !Arrays.equals(start, centre);
    }

    /**
     * The relative distance from the equilibrium within which its Jacobian is used. A rate that is off by a share e multiplies a fast
     * mode by 1 + 2e on each longer sub-step, so the distance shrinks with their number.
     */
    public static double frozenRadius(int substeps) {
        return Math.min(0.1, 1.0 / substeps);
    }

    /** A frozen Jacobian adds or removes a little damping, which must be small beside that of every mode. */
    public static boolean mayFreeze(Spectrum spectrum) {
        return spectrum.stable()
                && IntStream.range(0, spectrum.size()).allMatch(i -> -spectrum.real()[i] > 0.02 * spectrum.modulus(i));
    }

    @Override
    public void advance(long first, long count) {
        for (long k = first; k < first + count; k++) {
            step(k * step, step);
        }
    }

    @Override
    public void advancePart(double from, double to) {
        disturbed = true;
        step(from, to - from);
    }

    private void step(double time, double duration) {
        Arrays.fill(near, frozen != null && !disturbed);
        if (frozen != null && !disturbed) {
            stepTogether(frozen, time);
        }
        disturbed = false;
        for (int lane = 0; lane < near.length; lane++) {
            if (!near[lane]) {
                single.advance(state, lane, time, duration, inflow);
            }
        }
    }

    /** Every lane's stream advances on every shared step; far lanes ride along at the equilibrium and are thrown away. */
    private void stepTogether(FrozenTrapezoid shared, double time) {
        Lanes x = shared.state();
        x.copyFrom(state);
        for (int i = 0; i < centre.length; i++) {
            for (int lane = 0; lane < near.length; lane++) {
                near[lane] &= Math.abs(x.get(i, lane) - centre[i]) <= radius * centre[i];
            }
        }
        for (int lane = 0; lane < near.length; lane++) {
            if (!near[lane]) {
                x.setLane(lane, centre);
            }
            shared.noise().copyMemory(lane, single.noise(lane), 0);
        }
        shared.advanceUnchecked(time);
        for (int i = 0; i < centre.length; i++) {
            // A step that ends far away has used a Jacobian that does not hold there, and is taken again in sub-steps.
            for (int lane = 0; lane < near.length; lane++) {
                near[lane] &= Math.abs(x.get(i, lane) - centre[i]) <= 0.9 * centre[i];
            }
        }
        for (int lane = 0; lane < near.length; lane++) {
            if (near[lane]) {
                for (int i = 0; i < centre.length; i++) {
                    state.set(i, lane, x.get(i, lane));
                }
                single.noise(lane).copyMemory(0, shared.noise(), lane);
            }
        }
    }

    @Override
    public Lanes state() {
        return state;
    }

    @Override
    public void setInflow(double[] values) {
        inflow = values.clone();
        if (frozen != null) {
            frozen.inflow().setAll(inflow);
        }
    }

    @Override
    public void disturbed() {
        disturbed = true;
    }

    @Override
    public Floored floored(int lane) {
        return single.floored(lane);
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state.data());
        disturbed = snapshot.include(disturbed);
        single.checkpoint(snapshot);
        if (frozen != null) {
            frozen.noise().checkpoint(snapshot);
        }
    }
}
