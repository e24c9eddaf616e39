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
 * <p>Bands go four at a time, with their slots interleaved and padded to one length, so that four sums hide the latency of
 * the multiply-add.
 *
 * @param end for each group of four bands, the slot after its last
 * @param source for each slot, the index of its column in {@link Lanes#data}
 * @param value from {@link Lanes#ORIGIN}, eight coefficients for each slot
 */
public record Bands(int[] end, int[] source, double[] value) {
    static final int ROWS = 8;
    static final int GROUP = 4 * ROWS;

    /** Slots that stay in the second-level cache. Beyond it, padding costs memory traffic. */
    private static final int CACHED = 1 << 14;

    /** Null if the slots would be so empty that scalar code is as fast. */
    static @Nullable Bands of(SparseMatrix matrix) {
        int n = matrix.size();
        int[] end = new int[(n + GROUP - 1) / GROUP];
        int[][] columns = IntStream.range(0, 4 * end.length)
                .mapToObj(b -> Arrays.stream(
                                matrix.column(),
                                matrix.start()[Math.min(n, b * ROWS)],
                                matrix.start()[Math.min(n, (b + 1) * ROWS)])
                        .sorted()
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
        int slots = 0;
        for (int group = 0; group < end.length; group++) {
            slots += 4
                    * Arrays.stream(columns, 4 * group, 4 * group + 4)
                            .mapToInt(band -> band.length)
                            .max()
                            .orElseThrow();
            end[group] = slots;
        }
        if (slots > (slots > CACHED ? 0.3 : 2) * matrix.entries()) {
            return null;
        }
        int[] source = new int[slots];
        double[] value = new double[Lanes.ORIGIN + ROWS * slots];
        matrix.forEach((i, j, entry) -> {
            int slot =
                    (i < GROUP ? 0 : end[i / GROUP - 1]) + 4 * Arrays.binarySearch(columns[i / ROWS], j) + i / ROWS % 4;
            source[slot] = Lanes.ORIGIN + j;
            value[Lanes.ORIGIN + ROWS * slot + i % ROWS] = entry;
        });
        return new Bands(end, source, value);
    }
}
