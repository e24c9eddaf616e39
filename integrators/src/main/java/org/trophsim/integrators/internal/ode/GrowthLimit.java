package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** An implicit method damps a growing mode that its step does not resolve, and may not see the error. So growth limits the step. */
final class GrowthLimit {
    /** The longest step, as a share of the time in which something grows by an e-fold. */
    private static final double SHARE = 0.5;

    private final RightHandSide rightHandSide;
    private final double[] total;
    private final double[] gain;

    GrowthLimit(RightHandSide rightHandSide) {
        this.rightHandSide = rightHandSide;
        total = new double[rightHandSide.dimension()];
        gain = new double[rightHandSide.dimension()];
    }

    /** The longest step from x, given the drift there and the diagonal of the Jacobian. */
    double at(double[] x, double[] rate, IntToDoubleFunction diagonal) {
        if (!rightHandSide.nonNegative()) {
            return Double.POSITIVE_INFINITY;
        }
        Arrays.fill(total, 0);
        Arrays.fill(gain, 0);
        for (int i = 0; i < x.length; i++) {
            total[rightHandSide.group(i)] += rightHandSide.bounded(i) ? x[i] : 0;
            gain[rightHandSide.group(i)] += rate[i];
        }
        double growth = 0;
        for (int i = 0; i < x.length; i++) {
            // Dispersal hides growth from the diagonal, but cancels in a group's total.
            growth = Math.max(growth, total[i] > 0 ? gain[i] / total[i] : 0);
            // One member can grow by itself while its group is steady.
            double own = diagonal.applyAsDouble(i);
            growth =
                    Math.max(growth, !rightHandSide.bounded(i) ? own : rate[i] > 0 ? Math.min(own, rate[i] / x[i]) : 0);
        }
        return Math.max(1e-300, SHARE / growth);
    }
}
