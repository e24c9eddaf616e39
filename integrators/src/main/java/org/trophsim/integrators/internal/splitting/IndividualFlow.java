package org.trophsim.integrators.internal.splitting;

import org.trophsim.integrators.internal.formula.Evaluator;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.process.Channels;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.random.Gaussians;
import org.trophsim.integrators.internal.random.Uniforms;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Advances a block under individual noise alone, in the diffusion approximation. Each channel in turn makes a number of events
 * with mean zero and the variance that its rate gives, so whatever the processes conserve is conserved.
 *
 * <p>Near zero that number is not Gaussian, but is kept to what the populations can give, with the same mean and variance. So no
 * individuals are created. Where the rates are in proportion to the population, the step is exact.
 */
final class IndividualFlow implements Flow {
    /** Zero is near when the square of the distance to it is below so many variances, which is 4.6 standard deviations. */
    private static final double NEAR = 21.5;

    /** A draw from Feller's law has a root that exceeds that of its mean by less than this. */
    private static final double FELLER_REACH = 4;

    private final double strength;
    private final Channels channels;
    private final int[] start;
    private final int[] population;
    private final double[] change;
    private final Evaluator evaluator;
    private final Gaussians gaussians;
    private final Uniforms uniforms;
    private final Lanes rates;
    private final Lanes before;

    /** The variance that the whole step adds to each population. */
    private final Lanes added;

    /** For each population, a bit for each lane in which it is near zero. */
    private final int[] nearZero;

    private final double[] events;

    IndividualFlow(IndividualNoise noise, Block block, Gaussians gaussians, Uniforms uniforms, Lanes namedValues) {
        Processes processes = noise.processes();
        this.gaussians = gaussians;
        this.uniforms = uniforms;
        strength = noise.strength();
        channels = processes.channels();
        start = channels.start();
        population = channels.population();
        change = channels.change();
        evaluator = processes.onLanes(block.kernel(), namedValues);
        rates = new Lanes(processes.patches() * processes.count(), block.width());
        before = block.newLanes();
        added = block.newLanes();
        nearZero = new int[before.rows()];
        events = new double[block.width()];
    }

    @Override
    public void advance(double middle, double step, Lanes state) {
        double duration = strength * strength * step;
        evaluator.evaluate(middle, state.data(), rates.data());
        before.copyFrom(state);
        findThoseNearZero(duration);
        for (int c = 0; c < channels.size(); c++) {
            int first = gaussians.take(1);
            int rate = rates.index(channels.rateRow()[c]);
            double own = duration * channels.share()[c];
            int near = 0;
            for (int k = start[c]; k < start[c + 1]; k++) {
                near |= nearZero[population[k]];
            }
            for (int lane = 0; lane < events.length; lane++) {
                double variance = own * rates.data()[rate + lane];
                double z = gaussians.values()[first + lane];
                events[lane] =
                        (near >>> lane & 1) == 0 ? Math.sqrt(variance) * z : bounded(c, lane, variance, z, state);
            }
            apply(c, near, state);
        }
    }

    /** Makes a channel's events in every lane. Those in the lanes whose bits are set may have been leaps. */
    private void apply(int c, int near, Lanes state) {
        double[] x = state.data();
        int overdrawn = 0;
        for (int k = start[c]; k < start[c + 1]; k++) {
            int at = state.index(population[k]);
            for (int lane = 0; lane < events.length; lane++) {
                x[at + lane] += change[k] * events[lane];
                overdrawn |= x[at + lane] < 0 ? 1 << lane : 0;
            }
            for (int rest = near; rest != 0; rest &= rest - 1) {
                int lane = Integer.numberOfTrailingZeros(rest);
                nearZero[population[k]] |= isNearZero(state, population[k], lane) ? 1 << lane : 0;
            }
        }
        for (int rest = overdrawn; rest != 0; rest &= rest - 1) {
            takeBack(c, Integer.numberOfTrailingZeros(rest), state);
        }
    }

    /** Undoes the events that went below zero, through rounding or the far tail of a Gaussian. */
    private void takeBack(int c, int lane, Lanes state) {
        double excess = 0;
        for (int k = start[c]; k < start[c + 1]; k++) {
            excess = Math.max(excess, -state.get(population[k], lane) / Math.abs(change[k]));
        }
        for (int k = start[c]; k < start[c + 1]; k++) {
            state.set(
                    population[k],
                    lane,
                    Math.max(0, state.get(population[k], lane) - change[k] * Math.copySign(excess, events[lane])));
        }
    }

    /** Between whole numbers, or just beyond a ceiling, a rate can be negative. It then adds no noise. */
    private void findThoseNearZero(double duration) {
        double[] rate = rates.data();
        for (int k = Lanes.ORIGIN; k < rates.end(); k++) {
            rate[k] = rate[k] > 0 ? rate[k] : 0;
        }
        added.clear();
        double[] variance = added.data();
        for (int c = 0; c < channels.size(); c++) {
            int row = rates.index(channels.rateRow()[c]);
            for (int k = start[c]; k < start[c + 1]; k++) {
                int at = added.index(population[k]);
                double weight = duration * channels.share()[c] * change[k] * change[k];
                for (int lane = 0; lane < events.length; lane++) {
                    variance[at + lane] += weight * rate[row + lane];
                }
            }
        }
        for (int i = 0; i < nearZero.length; i++) {
            int lanes = 0;
            for (int lane = 0; lane < events.length; lane++) {
                lanes |= isNearZero(before, i, lane) ? 1 << lane : 0;
            }
            nearZero[i] = lanes;
        }
    }

    private boolean isNearZero(Lanes state, int i, int lane) {
        return state.get(i, lane) * state.get(i, lane) < NEAR * added.get(i, lane);
    }

    /** The events of a channel that changes a population near zero. They may be negative, since their mean is part of the drift. */
    private double bounded(int c, int lane, double atFirst, double z, Lanes state) {
        double forward = Double.POSITIVE_INFINITY;
        double backward = Double.POSITIVE_INFINITY;
        double least = Double.POSITIVE_INFINITY;
        double variance = 0;
        for (int k = start[c]; k < start[c + 1] && atFirst > 0; k++) {
            double was = before.get(population[k], lane);
            double is = state.get(population[k], lane);
            forward = change[k] < 0 ? Math.min(forward, is / -change[k]) : forward;
            backward = change[k] > 0 ? Math.min(backward, is / change[k]) : backward;
            if (was / Math.abs(change[k]) < least) {
                // The variance follows what earlier channels did to the rarest population. That leaves its mean as it
                // is.
                least = was / Math.abs(change[k]);
                variance = was > 0 ? atFirst * (is / was) : 0;
            }
        }
        double room = Math.min(forward, backward);
        if (!(variance > 0 && room > 0)) {
            return 0;
        }
        if (room * room > NEAR * variance) {
            return Math.max(-room, Math.min(room, Math.sqrt(variance) * z));
        }
        double away = awayFromZero(room, Math.max(forward, backward), variance, lane);
        return backward <= forward ? away : -away;
    }

    /** A draw with mean zero that lies between -near and far, and has the given variance if there is room for that. */
    private double awayFromZero(double near, double far, double variance, int lane) {
        // A rate that does not vanish with its population would otherwise get its variance from rare, huge leaps.
        double unit = Math.min(variance / (2 * near), 2 + Math.sqrt(variance));
        double reach = Math.sqrt(near) + FELLER_REACH * Math.sqrt(unit);
        if (reach * reach < near + far) {
            return Math.min(far, unit * Feller.sample(near / unit, uniforms, lane) - near);
        }
        // Between two near bounds it takes one of three values.
        double wanted = 2 * near * unit;
        double down = Math.min(near, Math.sqrt(3 * wanted));
        double up = Math.min(far, Math.max(wanted / down, Math.sqrt(3 * wanted)));
        double moving = Math.min(1, wanted / (up * down));
        double draw = uniforms.next(lane);
        return draw >= moving ? 0 : draw < moving * down / (up + down) ? up : -down;
    }

    @Override
    public void checkpoint(Snapshot snapshot) {}
}
