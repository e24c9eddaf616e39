package org.trophsim.validation.internal.attractor;

import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.linalg.Lapack;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.integrators.internal.linalg.SparsityPattern;
import org.trophsim.integrators.internal.sparse.EigenvalueSearch;
import org.trophsim.integrators.internal.sparse.Elimination;

/**
 * The largest real part among a matrix's eigenvalues.
 *
 * @param resolution the size below which it cannot be told from zero
 */
record LeadingRate(double value, double resolution) {
    /** Up to this size the whole spectrum takes a second or two. */
    private static final int WHOLE_SPECTRUM = 1000;

    private static final double ROUNDING = 1e-14;

    /** That of the given rows and the same columns; NaN if a search of a large matrix cannot tell. */
    static LeadingRate among(SparseMatrix whole, int[] members, int[] placeOf) {
        SparseMatrix.Builder entries = new SparseMatrix.Builder(members.length);
        for (int row = 0; row < members.length; row++) {
            for (int k = whole.start()[members[row]]; k < whole.start()[members[row] + 1]; k++) {
                int column = placeOf[whole.column()[k]];
                if (column >= 0 && members[Math.min(column, members.length - 1)] == whole.column()[k]) {
                    entries.add(row, column, whole.value()[k]);
                }
            }
        }
        return of(entries.build());
    }

    private static LeadingRate of(SparseMatrix matrix) {
        double resolution = ROUNDING * matrix.norm();
        if (matrix.size() <= 1 || !Double.isFinite(resolution)) {
            return new LeadingRate(
                    matrix.size() == 0 ? Double.NEGATIVE_INFINITY : matrix.size() == 1 ? matrix.get(0, 0) : Double.NaN,
                    resolution);
        }
        if (matrix.size() <= WHOLE_SPECTRUM) {
            return new LeadingRate(Lapack.eigenvalues(matrix.toDense()).real()[0], resolution);
        }
        double[] units = DoubleStream.generate(() -> 1).limit(matrix.size()).toArray();
        EigenvalueSearch.Leading found = new EigenvalueSearch(
                        matrix, Elimination.of(SparsityPattern.of(matrix.size(), matrix::forEach), 1), units)
                .leading(1, () -> {});
        return new LeadingRate(found.settled() ? found.eigenvalues().real()[0] : Double.NaN, resolution);
    }
}
