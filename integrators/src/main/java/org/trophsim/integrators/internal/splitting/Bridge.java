package org.trophsim.integrators.internal.splitting;

import java.util.OptionalDouble;
import org.apache.commons.math3.special.Erf;
import org.trophsim.integrators.internal.noise.LocalVariance;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.integrators.internal.random.Uniforms;
import org.trophsim.integrators.internal.sde.Block;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Whether and when a path crossed a threshold within a step, given where the step began and ended. On the scale on which the
 * white noise is a standard Brownian motion, the path between them is close to a Brownian bridge, for which both are known.
 * Gobet (2000), doi:10.1016/S0304-4149(99)00109-X.
 */
public final class Bridge {
    /** A crossing whose chance is below exp(-this) is not drawn for. */
    private static final double NEGLIGIBLE = 28;

    /** From this exponent on, a Brownian motion's time to zero follows the simpler law of demographic noise closely enough. */
    private static final double DEEP = 12;

    private final LocalVariance noise;
    private final double threshold;
    private final Uniforms uniforms;

    public Bridge(Block block, double threshold) {
        this.threshold = threshold;
        // Coloured noise is smooth over a step that resolves it, and hides no crossing.
        noise = block.system().diffusion().localVariance(source -> source.coloured() ? 0 : 1);
        uniforms = new Uniforms(Purpose.THRESHOLD, block.seed(), block.replicates());
    }

    /** The biomass above which a step must begin and end for a crossing to be out of the question. */
    public double safeLevel(int i, double step) {
        return noise.above(i, threshold, Math.sqrt(NEGLIGIBLE / 2 * step));
    }

    /**
     * Whether inflow keeps a population away from zero, although a step of the noise alone took it there. By Feller's condition
     * that takes an inflow of sigma^2/2, and half a step of it is what the population has at the end.
     */
    public boolean heldUp(int i, double after, double step) {
        return noise.constant()[i] == 0
                && noise.root()[i] > 0
                && after >= Math.max(threshold, noise.root()[i] * step / 4);
    }

    /**
     * The share of the step after which noise took a path to the threshold, given that it went on to zero; empty if the noise cannot
     * do that. For a threshold of zero and one kind of noise it is exact.
     */
    public OptionalDouble absorption(int i, int lane, double before, double step) {
        if (!noise.reachesZero(i)) {
            return OptionalDouble.empty();
        }
        // Under demographic noise the chance of being there by a share u of the step is exp(-depth/u).
        double depth = Math.pow(noise.distance(i, threshold, Math.max(threshold, before)), 2) / (2 * step);
        double draw = uniforms.next(lane);
        if (noise.constant()[i] > noise.root()[i] * before && depth > 0 && depth < DEEP) {
            // Under exogenous noise it is erfc(sqrt(depth/u)), which tends to the same law from far away.
            return OptionalDouble.of(depth / Math.pow(Erf.erfcInv(draw * Erf.erfc(Math.sqrt(depth))), 2));
        }
        return OptionalDouble.of(depth / (depth - StrictMath.log(draw)));
    }

    /** The share of the step after which a path that did not reach zero crossed the threshold; empty if it did not cross. */
    public OptionalDouble crossing(int i, int lane, double before, double after, double step) {
        if (!noise.acts(i)) {
            return after >= threshold
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(StrictMath.log(before / threshold) / StrictMath.log(before / after));
        }
        double from = noise.distance(i, threshold, before);
        double to = noise.distance(i, Math.min(threshold, after), Math.max(threshold, after));
        if (after >= threshold && !dipped(i, lane, from, to, step)) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(firstTouch(lane, from, to, step));
    }

    /** The noise step has already removed the paths that reached zero, so the chance is that among the others. */
    private boolean dipped(int i, int lane, double from, double to, double step) {
        double exponent = 2 * from * to / step;
        if (exponent > NEGLIGIBLE) {
            return false;
        }
        double chance = StrictMath.exp(-exponent);
        if (!noise.reachesZero(i)) {
            return uniforms.next(lane) < chance;
        }
        double depth = noise.distance(i, 0, threshold);
        double further = 2 * depth * (from + to + depth) / step;
        chance *= StrictMath.expm1(-further) / StrictMath.expm1(-exponent - further);
        double draw = uniforms.next(lane);
        return draw < chance
                && (noise.constant()[i] > noise.root()[i] * threshold
                        || draw < chance * fellerSurvival(depth / Math.sqrt(step)));
    }

    /**
     * Demographic noise pulls toward zero on this scale, so fewer paths come back from a low threshold than a Brownian motion
     * would. This is the ratio of the two chances of lasting half a step, from a depth in units of the step's noise.
     */
    private static double fellerSurvival(double depth) {
        return -StrictMath.expm1(-depth * depth) / Erf.erf(depth);
    }

    /**
     * The time of a bridge's first touch, over the time left after it, is inverse Gaussian. It is drawn as by Michael, Schucany and
     * Haas (1976), doi:10.1080/00031305.1976.10479147, here for the reciprocal, which stays finite when an end lies on the threshold.
     */
    private double firstTouch(int lane, double from, double to, double step) {
        if (from == 0) {
            return 0;
        }
        double cosine = StrictMath.cos(Math.PI * uniforms.next(lane));
        double spread = -StrictMath.log(uniforms.next(lane)) * cosine * cosine * step / (from * from);
        double typical = to / from;
        double larger = typical + spread + Math.sqrt(spread * (spread + 2 * typical));
        double odds = uniforms.next(lane) * (larger + typical) <= larger ? larger : typical * typical / larger;
        return 1 / (1 + odds);
    }

    public void checkpoint(Snapshot snapshot) {
        uniforms.checkpoint(snapshot);
    }
}
