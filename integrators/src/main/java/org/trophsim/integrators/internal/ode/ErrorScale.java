package org.trophsim.integrators.internal.ode;

import java.util.Arrays;

/**
 * How large an error each component may have.
 *
 * <p>For a state that is never negative, an absolute tolerance alone would let a rare species go unresolved: it would
 * neither invade nor decline on time, and small units would hide everything. So the absolute part is usually at most a millionth
 * of the largest member of a component's group. Going by the group, not the component, keeps the vanishing front of a
 * species that spreads from asking for vanishing steps. A signed variable goes by its size, whatever its sign.
 */
final class ErrorScale {

    private static final double CLOCK_RESOLUTION = 1e-14;

    /** A rate is known only to this share of the terms that it adds up, with room to spare. */
    private static final double ROUNDING = 1e-13;

    private final RightHandSide rightHandSide;
    private final Tolerances asked;
    private Tolerances tolerances;

    private final double[] largest;

    ErrorScale(RightHandSide rightHandSide, Tolerances tolerances) {
        this.rightHandSide = rightHandSide;
        asked = tolerances;
        this.tolerances = tolerances;
        largest = new double[rightHandSide.dimension()];
    }

    /** Allows only this share of the relative errors that were asked for. The absolute ones stay, since they keep clear of rounding. */
    void tighten(double share) {
        if (tolerances.relative() != asked.relative() * share) {
            tolerances = new Tolerances(asked.relative() * share, asked.absolute(), asked.ofTheRare() * share);
        }
    }

    /** The largest change of a component, in units of the error that it is allowed. */
    double motion(double[] before, double[] after) {
        double motion = 0;
        for (int i = 0; i < before.length; i++) {
            motion = Math.max(motion, Math.abs(after[i] - before[i]) / tolerances.allowed(before[i], after[i]));
        }
        return motion;
    }

    /**
     * Whether a step is as short as it can usefully be. A typed rate may switch on or off at any moment, which the clock cannot place
     * more finely than this. No step then has a small error relative to a population that starts from nothing there, or ends in it.
     */
    boolean isFinest(double time, double h) {
        return h <= CLOCK_RESOLUTION * time && rightHandSide.equations().typed();
    }

    /** The root mean square of the errors of a step of length h that ends at the given time, each in units of what is allowed. */
    double size(double[] before, double[] after, double[] error, double time, double h) {
        boolean finest = isFinest(time, h);
        double rare = tolerances.absolute() / tolerances.ofTheRare();
        boolean anyRare = false;
        double sum = 0;
        for (int i = 0; i < error.length; i++) {
            double share = error[i] / tolerances.allowed(before[i], after[i]);
            sum += share * share;
            anyRare |= before[i] < rare;
        }
        return Math.sqrt((rightHandSide.nonNegative() && !finest && (anyRare || rightHandSide.pressed())
                        ? sumWithRare(before, after, error, time, h)
                        : sum)
                / error.length);
    }

    private double sumWithRare(double[] before, double[] after, double[] error, double time, double h) {
        Arrays.fill(largest, 0);

        for (int i = 0; i < error.length; i++) {
            largest[rightHandSide.group(i)] =
                    Math.max(largest[rightHandSide.group(i)], Math.max(Math.abs(before[i]), Math.abs(after[i])));
        }
        double[] flux = null;
        double sum = 0;
        for (int i = 0; i < error.length; i++) {
            // A harvest stops abruptly at zero, and the clock cannot place that moment more finely than this.
            double floor = Math.max(Double.MIN_NORMAL, -CLOCK_RESOLUTION * time * rightHandSide.inflow(i));
            double absolute = Math.max(
                    floor, Math.min(tolerances.absolute(), tolerances.ofTheRare() * largest[rightHandSide.group(i)]));
            if (!rightHandSide.bounded(i) && absolute < tolerances.absolute() && Math.abs(error[i]) > absolute) {
                // The variable may be tiny only because large terms cancel, and no step is shorter than their rounding.
                flux = flux == null ? rightHandSide.equations().localFlux(time - h, before) : flux;
                absolute = Math.max(absolute, Math.min(tolerances.absolute(), ROUNDING * h * flux[i]));
            }
            double share =
                    error[i] / (absolute + tolerances.relative() * Math.max(Math.abs(before[i]), Math.abs(after[i])));
            sum += share * share;
        }
        return sum;
    }
}
