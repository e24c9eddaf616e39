package org.trophsim.integrators.internal.lanes;

import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * One Euler step of a Lotka-Volterra form, with the step folded into the coefficients:
 * y = x + x (growth + interactions x) + inflow + immigration x. Emigration is part of growth.
 *
 * <p>The rows lie in one stream, so that the inner loop keeps few pointers. From start[i], row i has two sums: the growth
 * and its interactions, then the inflow and its immigration. A sum's first entry holds its constant, and in place of a
 * source the position at which the sum ends.
 *
 * @param single for a width of one, the same step with the populations in the lanes, if that pays
 */
public record EulerForm(
        int width,
        int[] start,
        int[] source,
        double[] value,
        @Nullable Single single) {
    /** The vectors are laid out as the data of {@link Lanes}. The scratch space ties a form to one thread. */
    public record Single(double[] growth, Bands interactions, double[] inflow, Bands immigration, double[] scratch) {}

    public static EulerForm of(
            double[] growth, SparseMatrix interactions, double[] inflow, SparseMatrix immigration, int width) {
        int n = growth.length;
        int[] start = new int[n + 1];
        int[] source = new int[2 * n + interactions.entries() + immigration.entries()];
        double[] value = new double[source.length];
        int at = 0;
        for (int i = 0; i < n; i++) {
            for (int sum = 0; sum < 2; sum++) {
                SparseMatrix terms = sum == 0 ? interactions : immigration;
                int head = at;
                value[at++] = sum == 0 ? growth[i] : inflow[i];
                for (int k = terms.start()[i]; k < terms.start()[i + 1]; k++) {
                    source[at] = Lanes.ORIGIN + terms.column()[k] * width;
                    value[at++] = terms.value()[k];
                }
                source[head] = at;
            }
            start[i + 1] = at;
        }
        Bands a = width == 1 ? Bands.of(interactions) : null;
        Bands m = a == null ? null : Bands.of(immigration);
        return new EulerForm(
                width,
                start,
                source,
                value,
                a == null || m == null
                        ? null
                        : new Single(
                                Lanes.of(growth, 1).data(),
                                a,
                                Lanes.of(inflow, 1).data(),
                                m,
                                new Lanes(n, 1).data()));
    }
}
