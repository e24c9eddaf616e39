package org.trophsim.integrators.internal.process;

import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/** Where the individuals that leave a population go. */
public final class Routes {
    /** Row i holds the share of population i's emigrants that each other population gets. */
    private final SparseMatrix shares;

    private final int[] start;
    private final int[] destination;

    /** The running sums of each row's shares; empty if every row's are equal. */
    private final double[] cumulative;

    /** Entry (i, j) of the matrix is the rate at which j flows into i. */
    public Routes(SparseMatrix rates) {
        SparseMatrix leaving = rates.transposed();
        double[] totals =
                IntStream.range(0, leaving.size()).mapToDouble(leaving::rowNorm).toArray();
        shares = leaving.map((from, to, rate) -> rate / totals[from]);
        start = shares.start();
        destination = shares.column();
        double[] sums = shares.value().clone();
        boolean even = true;
        for (int from = 0; from < totals.length; from++) {
            for (int k = start[from] + 1; k < start[from + 1]; k++) {
                even &= shares.value()[k] == shares.value()[k - 1];
                sums[k] += sums[k - 1];
            }
        }
        cumulative = even ? new double[0] : sums;
    }

    SparseMatrix shares() {
        return shares;
    }

    /** The population that an emigrant joins, given a uniform number between 0 and 1. */
    public int destination(int from, double uniform) {
        int low = start[from];
        int high = start[from + 1] - 1;
        if (cumulative.length == 0) {
            return destination[low + (int) (uniform * (high + 1 - low))];
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (uniform < cumulative[middle]) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return destination[low];
    }
}
