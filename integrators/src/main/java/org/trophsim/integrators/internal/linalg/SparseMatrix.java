package org.trophsim.integrators.internal.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.trophsim.integrators.system.JacobianEntries;

/** A square matrix in compressed rows: row i holds the entries from start[i] up to start[i + 1], by column. */
public record SparseMatrix(int[] start, int[] column, double[] value) {
    public static SparseMatrix empty(int size) {
        return new Builder(size).build();
    }

    public static SparseMatrix of(Matrix dense) {
        Builder builder = new Builder(dense.rows());
        for (int i = 0; i < dense.rows(); i++) {
            for (int j = 0; j < dense.columns(); j++) {
                builder.add(i, j, dense.get(i, j));
            }
        }
        return builder.build();
    }

    public int size() {
        return start.length - 1;
    }

    public int entries() {
        return value.length;
    }

    public double get(int row, int col) {
        int at = Arrays.binarySearch(column, start[row], start[row + 1], col);
        return at < 0 ? 0 : value[at];
    }

    public void forEach(JacobianEntries action) {
        for (int i = 0; i < size(); i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                action.add(i, column[k], value[k]);
            }
        }
    }

    public SparseMatrix scaled(double factor) {
        return new SparseMatrix(
                start, column, Arrays.stream(value).map(v -> v * factor).toArray());
    }

    /** The new value of an entry. */
    public interface Change {
        double of(int row, int column, double value);
    }

    /** The same pattern with other values. */
    public SparseMatrix map(Change change) {
        double[] changed = new double[value.length];
        for (int i = 0; i < size(); i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                changed[k] = change.of(i, column[k], value[k]);
            }
        }
        return new SparseMatrix(start, column, changed);
    }

    public double[] times(double[] v) {
        double[] product = new double[v.length];
        for (int i = 0; i < product.length; i++) {
            double sum = 0;
            for (int k = start[i]; k < start[i + 1]; k++) {
                sum += value[k] * v[column[k]];
            }
            product[i] = sum;
        }
        return product;
    }

    public SparseMatrix transposed() {
        Builder builder = new Builder(size());
        forEach((i, j, v) -> builder.add(j, i, v));
        return builder.build();
    }

    /** The sum of magnitudes along a row. */
    public double rowNorm(int row) {
        double sum = 0;
        for (int k = start[row]; k < start[row + 1]; k++) {
            sum += Math.abs(value[k]);
        }
        return sum;
    }

    /** The largest of those sums, which bounds the spectral radius. */
    public double norm() {
        double norm = 0;
        for (int i = 0; i < size(); i++) {
            norm = Math.max(norm, rowNorm(i));
        }
        return norm;
    }

    public Matrix toDense() {
        Matrix dense = Matrix.zeros(size());
        forEach(dense::set);
        return dense;
    }

    /** Takes entries in any order. Repeated entries are summed in the order given, and zeros are dropped. */
    public static final class Builder implements JacobianEntries {
        private final int size;
        private int[] rows = new int[16];
        private int[] columns = new int[16];
        private double[] values = new double[16];
        private int count;

        public Builder(int size) {
            this.size = size;
        }

        @Override
        public void add(int row, int col, double entry) {
            if (entry == 0) {
                return;
            }
            if (count == rows.length) {
                rows = Arrays.copyOf(rows, 2 * count);
                columns = Arrays.copyOf(columns, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            rows[count] = Objects.checkIndex(row, size);
            columns[count] = Objects.checkIndex(col, size);
            values[count++] = entry;
        }

        public SparseMatrix build() {
            int[] order =
                    sortedBy(rows, sortedBy(columns, IntStream.range(0, count).toArray()));
            int[] starts = new int[size + 1];
            int[] keptColumns = new int[count];
            double[] keptValues = new double[count];
            int kept = 0;
            int next = 0;
            while (next < count) {
                int first = order[next];
                double sum = 0;
                while (next < count && rows[order[next]] == rows[first] && columns[order[next]] == columns[first]) {
                    sum += values[order[next++]];
                }
                if (sum != 0) {
                    starts[rows[first] + 1]++;
                    keptColumns[kept] = columns[first];
                    keptValues[kept++] = sum;
                }
            }
            for (int i = 0; i < size; i++) {
                starts[i + 1] += starts[i];
            }
            return new SparseMatrix(starts, Arrays.copyOf(keptColumns, kept), Arrays.copyOf(keptValues, kept));
        }

        /** A stable counting sort. */
        private int[] sortedBy(int[] key, int[] order) {
            int[] next = new int[size + 1];
            for (int entry : order) {
                next[key[entry] + 1]++;
            }
            for (int i = 0; i < size; i++) {
                next[i + 1] += next[i];
            }
            int[] sorted = new int[count];
            for (int entry : order) {
                sorted[next[key[entry]]++] = entry;
            }
            return sorted;
        }
    }
}
