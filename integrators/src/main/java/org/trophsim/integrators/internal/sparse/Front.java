package org.trophsim.integrators.internal.sparse;

/**
 * One dense part of a sparse factorisation. Its leading rows and columns are complete, and may serve as pivots. A column with no
 * safe pivot among them is left for the parent, where more rows are complete.
 *
 * <p>Every long loop runs over arrays at one and the same index, which is what the compiler needs to vectorise it. Sums are
 * taken in a fixed order, so the bits do not depend on the processor.
 */
final class Front {
    /** A pivot is safe if it is at least this share of the largest entry in its column, with the rows scaled. */
    private static final double SAFE_PIVOT = 0.1;

    /** The loops take so many pivots at a time. */
    private static final int PANEL = 4;

    /** The row and the column of the whole matrix at each place. */
    final int[] rows;

    final int[] columns;

    /** For each pivot, its column of L after its own place, and its row of U from its own place on. */
    final double[][] lower;

    final double[][] upper;

    int pivots;

    Front(int size, int complete) {
        rows = new int[size];
        columns = new int[size];
        lower = new double[complete][size];
        upper = new double[complete][size];
    }

    int size() {
        return rows.length;
    }

    int complete() {
        return lower.length;
    }

    /**
     * Eliminates what it safely can, and leaves the update in the rest of the matrix.
     *
     * @param weight for each place, the scale of its row
     * @return false if the whole matrix is singular
     */
    boolean eliminate(double[][] matrix, double[] weight) {
        int size = size();
        int candidates = complete();
        int applied = 0;
        pivots = 0;
        while (pivots < candidates) {
            int k = pivots;
            double[] column = lower[k];
            for (int i = k; i < size; i++) {
                column[i] = matrix[i][k];
            }
            for (int q = applied; q < k; q++) {
                subtract(column, matrix[q][k], lower[q], k, size);
            }
            int largest = largest(column, weight, k, size);
            double safe = SAFE_PIVOT * Math.abs(column[largest]) * weight[largest];
            if (column[largest] == 0 || !Double.isFinite(safe)) {
                return false;
            }
            // The diagonal is preferred, since it keeps the rounding error of common species out of rare ones.
            int pivot = Math.abs(column[k]) * weight[k] > safe ? k : largest(column, weight, k, complete());
            if (!(Math.abs(column[pivot]) * weight[pivot] > safe)) {
                swapColumns(matrix, k, --candidates);
                continue;
            }
            if (pivot != k) {
                swapRows(matrix, weight, k, pivot);
            }
            finishPivot(matrix, applied);
            if (++pivots - applied == PANEL) {
                update(matrix, applied);
                applied = pivots;
            }
        }
        for (; applied < pivots; applied++) {
            for (int i = pivots; i < size; i++) {
                subtract(matrix[i], lower[applied][i], matrix[applied], pivots, size);
            }
        }
        for (int k = 0; k < pivots; k++) {
            System.arraycopy(matrix[k], k, upper[k], k, size - k);
        }
        return true;
    }

    private static int largest(double[] column, double[] weight, int from, int to) {
        int best = from;
        double bestSize = 0;
        for (int i = from; i < to; i++) {
            double size = Math.abs(column[i]) * weight[i];
            if (size > bestSize) {
                best = i;
                bestSize = size;
            }
        }
        return best;
    }

    /** Brings the pivot's row up to date with the pivots of its panel, and divides its column. */
    private void finishPivot(double[][] matrix, int applied) {
        int k = pivots;
        int size = size();
        double[] column = lower[k];
        for (int q = applied; q < k; q++) {
            subtract(matrix[k], lower[q][k], matrix[q], k + 1, size);
        }
        double pivot = column[k];
        matrix[k][k] = pivot;
        for (int i = k + 1; i < size; i++) {
            column[i] /= pivot;
        }
    }

    private void swapColumns(double[][] matrix, int a, int b) {
        swap(columns, a, b);
        for (int i = 0; i < size(); i++) {
            swap(matrix[i], a, b);
        }
    }

    private void swapRows(double[][] matrix, double[] weight, int k, int other) {
        double[] row = matrix[k];
        matrix[k] = matrix[other];
        matrix[other] = row;
        swap(rows, k, other);
        swap(weight, k, other);
        for (int q = 0; q <= k; q++) {
            swap(lower[q], k, other);
        }
    }

    private static void swap(int[] values, int a, int b) {
        int value = values[a];
        values[a] = values[b];
        values[b] = value;
    }

    private static void swap(double[] values, int a, int b) {
        double value = values[a];
        values[a] = values[b];
        values[b] = value;
    }

    /** Applies the panel of pivots that begins at q to the rest of the matrix. */
    private void update(double[][] matrix, int q) {
        int size = size();
        for (int i = pivots; i < size; i++) {
            subtractPanel(matrix[i], lower[q][i], lower[q + 1][i], lower[q + 2][i], lower[q + 3][i], matrix, q, size);
        }
    }

    private static void subtract(double[] target, double factor, double[] source, int from, int to) {
        for (int j = from; j < to; j++) {
            target[j] -= factor * source[j];
        }
    }

    /** Subtracts multiples of the four arrays from the q-th on, beyond their pivots. */
    private static void subtractPanel(
            double[] target, double a, double b, double c, double d, double[][] sources, int q, int to) {
        double[] first = sources[q];
        double[] second = sources[q + 1];
        double[] third = sources[q + 2];
        double[] fourth = sources[q + 3];
        for (int j = q + PANEL; j < to; j++) {
            target[j] -= (a * first[j] + b * second[j]) + (c * third[j] + d * fourth[j]);
        }
    }

    /** This front's part of solving L y = b, in place. */
    void forward(double[] b, double[] work) {
        int size = size();
        for (int i = 0; i < size; i++) {
            work[i] = b[rows[i]];
        }
        int k = 0;
        for (; k + PANEL <= pivots; k += PANEL) {
            work[k + 1] -= work[k] * lower[k][k + 1];
            work[k + 2] -= work[k] * lower[k][k + 2] + work[k + 1] * lower[k + 1][k + 2];
            work[k + 3] -=
                    work[k] * lower[k][k + 3] + work[k + 1] * lower[k + 1][k + 3] + work[k + 2] * lower[k + 2][k + 3];
            subtractPanel(work, work[k], work[k + 1], work[k + 2], work[k + 3], lower, k, size);
        }
        for (; k < pivots; k++) {
            subtract(work, work[k], lower[k], k + 1, size);
        }
        for (int i = 0; i < size; i++) {
            b[rows[i]] = work[i];
        }
    }

    /** This front's part of solving U x = y, once x is known on its border. */
    void backward(double[] y, double[] x, double[] work) {
        int size = size();
        for (int j = pivots; j < size; j++) {
            work[j] = x[columns[j]];
        }
        for (int k = 0; k < pivots; k++) {
            work[k] = y[rows[k]];
        }
        for (int end = pivots; end > 0; end -= PANEL) {
            int from = Math.max(0, end - PANEL);
            boolean whole = end - from == PANEL;
            if (whole) {
                subtractProducts(work, from);
            }
            for (int k = end - 1; k >= from; k--) {
                double[] row = upper[k];
                double sum = work[k];
                for (int j = k + 1; j < (whole ? end : size); j++) {
                    sum -= row[j] * work[j];
                }
                work[k] = sum / row[k];
                x[columns[k]] = work[k];
            }
        }
    }

    /** Takes from four places what the places beyond them contribute. The four sums hide the latency of addition. */
    private void subtractProducts(double[] work, int k) {
        double[] first = upper[k];
        double[] second = upper[k + 1];
        double[] third = upper[k + 2];
        double[] fourth = upper[k + 3];
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int j = k + PANEL; j < first.length; j++) {
            a += first[j] * work[j];
            b += second[j] * work[j];
            c += third[j] * work[j];
            d += fourth[j] * work[j];
        }
        work[k] -= a;
        work[k + 1] -= b;
        work[k + 2] -= c;
        work[k + 3] -= d;
    }
}
