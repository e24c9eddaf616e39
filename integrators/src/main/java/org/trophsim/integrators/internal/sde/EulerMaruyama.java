package org.trophsim.integrators.internal.sde;

import java.util.function.BiConsumer;
import org.trophsim.integrators.internal.form.LaneDrift;
import org.trophsim.integrators.internal.form.LotkaVolterra;
import org.trophsim.integrators.internal.lanes.EulerForm;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.lanes.Unrolled;
import org.trophsim.integrators.internal.noise.Noise;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The Euler-Maruyama method, x' = x + h f(x) + sqrt(h) G(x) xi: strong order 1/2, weak order 1, one drift per step.
 * Maruyama (1955), doi:10.1007/BF02846028.
 */
public final class EulerMaruyama implements Stepper {

    private final Block block;
    private final double step;
    private final Noise noise;
    private final Floor floor;
    private Lanes state;
    private Lanes next;
    private double[] inflow;
    private BiConsumer<Lanes, Lanes> wholeStep;
    private long untilUnrolled = Unrolled.WORTHWHILE;

    public EulerMaruyama(Block block, double[] start, double step) {
        this.block = block;
        this.step = step;
        noise = block.newNoise();
        floor = new Floor(block.kernel(), block.width());
        state = Lanes.of(start, block.width());
        next = block.newLanes();
        inflow = new double[start.length];
        wholeStep = update(block, noise, step, inflow);
    }

    /** What writes x + h f(x) and the noise to y. */
    private static BiConsumer<Lanes, Lanes> update(Block block, Noise noise, double h, double[] inflow) {
        Kernel kernel = block.kernel();
        if (block.dynamics() instanceof LotkaVolterra form) {
            EulerForm coefficients = form.euler(h, inflow, block.width());
            return (x, y) -> noise.addToEuler(coefficients, h, x, y);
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
            noise.add(h, x, y);
        };
    }

    @Override
    public void advance(long steps) {
        if (block.width() == 1 && untilUnrolled > 0) {
            unrollIfDue(steps);
        }
        take(wholeStep, step, steps);
    }

    private void unrollIfDue(long steps) {
        if (block.dynamics() instanceof LotkaVolterra form) {
            untilUnrolled -= steps
                    * (long) Block.operations(
                            form.dimension(), form.interactions().entries());
            if (untilUnrolled <= 0) {
                wholeStep =
                        noise.unrolledEuler(form.euler(step, inflow, 1), step).orElse(wholeStep);
            }
        }
    }

    @Override
    public void advanceBy(double duration) {
        take(update(block, noise, duration, inflow), duration, 1);
    }

    /** The arrays swap in locals: storing a reference marks the collector's card table, which threads share. */
    private void take(BiConsumer<Lanes, Lanes> update, double h, long steps) {
        Lanes x = state;
        Lanes y = next;
        for (long done = 1; done <= steps; done++) {
            update.accept(x, y);
            floor.apply(y, done * h);
            Lanes spare = x;
            x = y;
            y = spare;
        }
        state = x;
        next = y;
    }

    @Override
    public Lanes state() {
        return state;
    }

    @Override
    public void setInflow(double[] values) {
        inflow = values.clone();
        untilUnrolled = Unrolled.WORTHWHILE;
        wholeStep = update(block, noise, step, inflow);
    }

    @Override
    public long floored(int lane) {
        return floor.count(lane);
    }

    @Override
    public void checkpoint(Snapshot snapshot) {
        snapshot.include(state.data());
        noise.checkpoint(snapshot);
        floor.checkpoint(snapshot);
    }
}
