package org.trophsim.integrators.internal.sde;

import java.util.Arrays;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Linearisation;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Noise;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.state.IntegrationFailure;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Takes one replicate through a step in trapezoid sub-steps, with a fresh Jacobian for each. They start below the fastest
 * timescale and double, so that a fast transient is followed rather than left ringing, and they shrink while any component
 * changes quickly. A sub-step's size is settled before its noise is drawn, so the choice cannot bias the noise.
 */
final class SingleReplicateTrapezoid {
    /** Largest relative change by the drift in one sub-step. */
    private static final double LARGEST_CHANGE = 0.1;

    private static final int MOST_SUB_STEPS = 2_000_000;

    private final Block block;
    private final double noiseRate;
    private final Linearisation linear;
    private final Noise[] noises;
    private final Floor[] floors;
    private final Lanes here;
    private final Lanes kick;
    private final double[] x;
    private final double[] rate;
    private final double[] change;
    private final double[] timeDerivative;

    SingleReplicateTrapezoid(Block block) {
        this.block = block;
        int n = block.equations().dimension();
        noiseRate = block.system().diffusion().fastestColourRate();
        linear = Linearisation.of(block.equations(), true);
        noises = Arrays.stream(block.replicates())
                .mapToObj(number -> new Noise(
                        block.system().diffusion(), Kernel.SCALAR, Purpose.SUB_STEPS, block.seed(), new long[] {number
                        }))
                .toArray(Noise[]::new);
        floors = Stream.generate(() -> new Floor(block.equations(), Kernel.SCALAR, 1))
                .limit(block.width())
                .toArray(Floor[]::new);
        here = new Lanes(n, 1);
        kick = new Lanes(n, 1);
        x = new double[n];
        rate = new double[n];
        change = new double[n];
        timeDerivative = new double[n];
    }

    /** The lane's own noise, whose memory the caller keeps in step with the block's. */
    Noise noise(int lane) {
        return noises[lane];
    }

    Floored floored(int lane) {
        return floors[lane].total(0);
    }

    /** Advances one lane of the state. */
    void advance(Lanes state, int lane, double from, double duration, double[] inflow) {
        state.getLane(lane, x);
        double remaining = duration;
        double h = 0;
        for (int taken = 0; remaining > 0; taken++) {
            double time = from + (duration - remaining);
            block.equations().drift(time, x, rate);
            for (int i = 0; i < x.length; i++) {
                if (!Double.isFinite(rate[i]) && block.equations().typed()) {
                    throw new IntegrationFailure(IntegrationFailure.Kind.UNDEFINED, i, lane, time);
                }
                // A typed rate that is negative at zero is left so, and the floor then reports it.
                boolean free = x[i] > 0
                        || block.equations().signed(i)
                        || (rate[i] < 0 && block.equations().typed());
                rate[i] = free ? rate[i] + inflow[i] : Math.max(0, rate[i] + inflow[i]);
            }
            linear.update(time, x, rate);
            double fastest = Math.max(linear.norm(), noiseRate);
            h = taken == 0 ? 2 / fastest : 2 * h;
            h = settle(h >= remaining ? remaining : Math.min(h, remaining / 2), 0.02 / fastest);
            if (taken > MOST_SUB_STEPS || !(remaining - h < remaining)) {
                throw new IntegrationFailure(IntegrationFailure.Kind.STALLED, linear.fastestComponent(), lane, time);
            }
            if (block.equations().timeDerivative(time, x, timeDerivative)) {
                for (int i = 0; i < x.length; i++) {
                    rate[i] += h / 2 * timeDerivative[i];
                }
            }
            remaining -= h;
            move(lane, h, time + h, inflow);
        }
        state.setLane(lane, x);
    }

    /** Halves a proposed sub-step until it is gentle, or is so short that no mode could notice it. */
    private double settle(double proposed, double shortest) {
        double h = proposed;
        while (!(linear.factor(h / 2) && gentle(h)) && h > shortest) {
            h /= 2;
        }
        return h;
    }

    private boolean gentle(double h) {
        for (int i = 0; i < x.length; i++) {
            change[i] = h * rate[i];
        }
        linear.solve(change);
        for (int i = 0; i < x.length; i++) {
            if (x[i] > 0 && !block.equations().signed(i) && !(Math.abs(change[i]) <= LARGEST_CHANGE * x[i])) {
                return false;
            }
        }
        return true;
    }

    private void move(int lane, double h, double end, double[] inflow) {
        here.setLane(0, x);
        kick.clear();
        noises[lane].add(end - h, h, here, kick);
        for (int i = 0; i < x.length; i++) {
            change[i] = h * rate[i] + kick.get(i, 0);
        }
        linear.solve(change);
        for (int i = 0; i < x.length; i++) {
            here.set(i, 0, x[i] + change[i]);
        }
        try {
            floors[lane].apply(here, end, h, inflow);
        } catch (IntegrationFailure e) {
            throw new IntegrationFailure(e.kind(), e.component(), lane, end);
        }
        here.getLane(0, x);
    }

    void checkpoint(Snapshot snapshot) {
        for (int lane = 0; lane < noises.length; lane++) {
            noises[lane].checkpoint(snapshot);
            floors[lane].checkpoint(snapshot);
        }
    }
}
