package org.trophsim.integrators.internal.lanes;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * Sparse rows prepared for blocks of one width: positions are indices into {@link Lanes#data}, in order of use.
 *
 * @param bands for a width of one, the same matrix packed for vectors, if that pays
 */
public record LaneMatrix(
        int width,
        int[] target,
        int[] start,
        int[] source,
        double[] value,
        @Nullable Bands bands) {
    public static LaneMatrix of(SparseMatrix matrix, int width) {
        LaneMatrix rows =
                inOrder(matrix, width, IntStream.range(0, matrix.size()).toArray());
        return width > 1 ? rows : new LaneMatrix(1, rows.target, rows.start, rows.source, rows.value, Bands.of(matrix));
    }

    /** Rows that are taken strictly one after another, in the given order, as substitution needs. */
    public static LaneMatrix inOrder(SparseMatrix matrix, int width, int[] rows) {
        int[] target = new int[rows.length];
        int[] start = new int[rows.length + 1];
        int[] source = new int[matrix.entries()];
        double[] value = new double[matrix.entries()];
        int count = 0;
        for (int r = 0; r < rows.length; r++) {
            target[r] = Lanes.ORIGIN + rows[r] * width;
            for (int k = matrix.start()[rows[r]]; k < matrix.start()[rows[r] + 1]; k++) {
                source[count] = Lanes.ORIGIN + matrix.column()[k] * width;
                value[count++] = matrix.value()[k];
            }
            start[r + 1] = count;
        }
        return new LaneMatrix(width, target, start, source, value, null);
    }
}
