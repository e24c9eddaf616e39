package org.trophsim.integrators.internal.ode;

import java.util.Arrays;
import org.trophsim.integrators.internal.linalg.Vectors;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The polynomial through a path's last few states, which lie one step apart, as backward differences: row j is the j-th difference
 * at the latest state, and row 0 that state itself.
 */
final class BackwardDifferences {
    private final double[][] rows;

    /** The weight of each difference in the polynomial's values at the new steps, and then in their differences. */
    private final double[][] weights;

    /** One row more than the order is kept, for the error of the next order up. */
    BackwardDifferences(int highestOrder, int size) {
        rows = new double[highestOrder + 2][size];
        weights = new double[highestOrder + 1][highestOrder + 1];
    }

    double[] row(int j) {
        return rows[j];
    }

    /** The straight line through x with the given slope. */
    void begin(double[] x, double[] rate, double step) {
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
        System.arraycopy(x, 0, rows[0], 0, x.length);
        Vectors.addMultiple(rows[1], step, rate);
    }

    /** Keeps the polynomial, and makes the step so many times as long. */
    void rescale(int order, double ratio) {
        for (int back = 0; back <= order; back++) {
            weights[back][0] = 1;
            for (int j = 1; j <= order; j++) {
                weights[back][j] = weights[back][j - 1] * (j - 1 - back * ratio) / j;
            }
        }
        for (int level = 1; level <= order; level++) {
            for (int back = order; back >= level; back--) {
                for (int j = 0; j <= order; j++) {
                    weights[back][j] = weights[back - 1][j] - weights[back][j];
                }
            }
        }
        // A difference depends only on those of its own order and above, and on its own by a plain power.
        double power = 1;
        for (int level = 1; level <= order; level++) {
            double[] row = rows[level];
            power *= ratio;
            for (int i = 0; i < row.length; i++) {
                row[i] *= power;
            }
            for (int j = level + 1; j <= order; j++) {
                Vectors.addMultiple(row, weights[level][j], rows[j]);
            }
        }
    }

    /** The polynomial at so many steps after the latest state. */
    void valueAt(int order, double steps, double[] out) {
        System.arraycopy(rows[0], 0, out, 0, out.length);
        double weight = 1;
        for (int j = 1; j <= order; j++) {
            weight *= (steps + j - 1) / j;
            Vectors.addMultiple(out, weight, rows[j]);
        }
    }

    /** Its slope at the latest state, per step, times a factor. */
    void slope(int order, double factor, double[] out) {
        Arrays.fill(out, 0);
        for (int j = 1; j <= order; j++) {
            Vectors.addMultiple(out, factor / j, rows[j]);
        }
    }

    /** Becomes the differences one step after the given ones, where the state lies so far from what they foretold. */
    void follow(BackwardDifferences earlier, int order, double[] correction) {
        System.arraycopy(correction, 0, rows[order + 1], 0, correction.length);
        for (int j = order; j >= 0; j--) {
            System.arraycopy(earlier.rows[j], 0, rows[j], 0, correction.length);
            Vectors.addMultiple(rows[j], 1, rows[j + 1]);
        }
    }

    /** Where a state differs from the latest one, takes it as a value that has always been there. */
    void mend(double[] state) {
        for (int i = 0; i < state.length; i++) {
            if (state[i] != rows[0][i]) {
                for (double[] row : rows) {
                    row[i] = 0;
                }
                rows[0][i] = state[i];
            }
        }
    }

    void checkpoint(Snapshot snapshot) {
        for (double[] row : rows) {
            snapshot.include(row);
        }
    }
}
