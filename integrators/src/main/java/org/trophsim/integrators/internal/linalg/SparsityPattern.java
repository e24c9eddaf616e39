package org.trophsim.integrators.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.trophsim.integrators.system.JacobianEntries;

/** The places at which a square matrix may have entries, compressed by rows as in {@link SparseMatrix}. */
public record SparsityPattern(int[] start, int[] column) {
    /** Every place that the given code reports, whatever value it reports there, and the diagonal. */
    public static SparsityPattern of(int size, Consumer<JacobianEntries> reporter) {
        SparseMatrix.Builder places = new SparseMatrix.Builder(size);
        reporter.accept((i, j, value) -> places.add(i, j, 1));
        IntStream.range(0, size).forEach(i -> places.add(i, i, 1));
        SparseMatrix matrix = places.build();
        return new SparsityPattern(matrix.start(), matrix.column());
    }

    public int size() {
        return start.length - 1;
    }

    public static SparsityPattern full(int size) {
        return new SparsityPattern(
                IntStream.rangeClosed(0, size)
                        .map(i -> Math.multiplyExact(i, size))
                        .toArray(),
                IntStream.range(0, size * size).map(k -> k % size).toArray());
    }

    /** The matrix of the reported entries, with a stored zero at every other place. An entry outside the pattern is a fault. */
    public SparseMatrix fill(Consumer<JacobianEntries> reporter) {
        double[] values = new double[column.length];
        reporter.accept((i, j, value) -> values[placeOf(i, j)] += value);
        return new SparseMatrix(start, column, values);
    }

    /** Where an entry lies among those of the pattern. */
    public int placeOf(int i, int j) {
        int at = Arrays.binarySearch(column, start[i], start[i + 1], j);
        if (at < 0) {
            throw new IllegalStateException("Entry (" + i + ", " + j + ") lies outside the sparsity pattern");
        }
        return at;
    }
}
