package org.trophsim.integrators.internal.lanes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/**
 * A sparse matrix packed so that one state alone fills the vectors. A band is eight adjacent rows, and has a slot for each
 * column in which any of them has an entry, with zeros for the others. Slots come in order of column, so every row is
 * summed in the same order as by the scalar kernel.
 *
 * <p>Dispersal links each row to other columns than its neighbours', but at the same offsets. There a slot is a diagonal
 * instead: its eight rows read eight adjacent values.
 *
 * <p>Bands go four at a time, with their slots interleaved and padded to one length, so that four sums hide the latency of
 * the multiply-add.
 *
 * @param end for each group of four bands, the slot after its last
 * @param source for each slot, the index in {@link Lanes#data} that its first row reads
 * @param value from {@link Lanes#ORIGIN}, eight coefficients for each slot
 */
public record Bands(boolean diagonal, int[] end, int[] source, double[] value) {
    static final int ROWS = 8;
    static final int GROUP = 4 * ROWS;

    /** Slots that stay in the second-level cache. Beyond it, padding costs memory traffic. */
    private static final int CACHED = 1 << 14;

    /** Null if the slots would be so empty that scalar code is as fast. */
    static @Nullable Bands of(SparseMatrix matrix) {
        int[][] columns = keys(matrix, false);
        int[][] diagonals = keys(matrix, true);
        // A diagonal's load straddles two cache lines.
        boolean diagonal = 3 * slots(ends(diagonals)) < 2 * slots(ends(columns));
        int[][] keys = diagonal ? diagonals : columns;
        int[] end = ends(keys);
        int slots = slots(end);
        if (slots > (slots > CACHED ? 0.3 : 2) * matrix.entries()) {
            return null;
        }
        int[] source = new int[slots];
        double[] value = new double[Lanes.ORIGIN + ROWS * slots];
        matrix.forEach((i, j, entry) -> {
            int key = key(i, j, diagonal);
            int slot =
                    (i < GROUP ? 0 : end[i / GROUP - 1]) + 4 * Arrays.binarySearch(keys[i / ROWS], key) + i / ROWS % 4;
            source[slot] = Lanes.ORIGIN + key;
            value[Lanes.ORIGIN + ROWS * slot + i % ROWS] = entry;
        });
        return new Bands(diagonal, end, source, value);
    }

    /** The column that the first row of an entry's band reads. */
    private static int key(int row, int column, boolean diagonal) {
        return diagonal ? column - row % ROWS : column;
    }

    private static int[][] keys(SparseMatrix matrix, boolean diagonal) {
        int[][] keys = new int[4 * ((matrix.size() + GROUP - 1) / GROUP)][];
        Arrays.setAll(
                keys,
                band -> IntStream.range(band * ROWS, Math.min(matrix.size(), (band + 1) * ROWS))
                        .flatMap(i -> Arrays.stream(matrix.column(), matrix.start()[i], matrix.start()[i + 1])
                                .map(j -> key(i, j, diagonal)))
                        .sorted()
                        .distinct()
                        .toArray());
        return keys;
    }

    private static int[] ends(int[][] keys) {
        int[] end = new int[keys.length / 4];
        for (int group = 0; group < end.length; group++) {
            end[group] = (group == 0 ? 0 : end[group - 1])
                    + 4
                            * Arrays.stream(keys, 4 * group, 4 * group + 4)
                                    .mapToInt(band -> band.length)
                                    .max()
                                    .orElseThrow();
        }
        return end;
    }

    private static int slots(int[] end) {
        return end[end.length - 1];
    }
}
