package org.trophsim.integrators.internal.lanes;

import java.util.Arrays;
import java.util.List;

/** A state for each of several replicates, laid out so that one component's values are adjacent. */
public final class Lanes {
    /**
     * Index of the first value. HotSpot's arrays have a 16-byte header, so where objects are aligned to 64 bytes, as the
     * launcher arranges, every vector falls within one cache line. The zeros before it are for {@link Bands}, whose diagonals start
     * up to seven places early.
     */
    public static final int ORIGIN = 14;

    /** Zeros after the last value, since {@link Bands} take whole groups of rows. */
    private static final int PADDING = Bands.GROUP;

    /** The block widths that the kernels take. */
    public static final List<Integer> WIDTHS = List.of(1, 8, 16, 32);

    private final int rows;
    private final int width;
    private final double[] data;

    public Lanes(int rows, int width) {
        if (!WIDTHS.contains(width)) {
            throw new IllegalArgumentException("A block cannot be " + width + " lanes wide");
        }
        this.rows = rows;
        this.width = width;

        data = new double[ORIGIN + Math.multiplyExact(rows, width) + PADDING];
    }

    /** The same state in every lane. */
    public static Lanes of(double[] state, int width) {
        Lanes lanes = new Lanes(state.length, width);
        lanes.setAll(state);
        return lanes;
    }

    public int rows() {
        return rows;
    }

    public int width() {
        return width;
    }

    public double[] data() {
        return data;
    }

    /** Index in {@link #data} of a row's first lane. */
    public int index(int row) {
        return ORIGIN + row * width;
    }

    /** Index in {@link #data} just past the last value. */
    public int end() {
        return index(rows);
    }

    public double get(int row, int lane) {
        return data[index(row) + lane];
    }

    public void set(int row, int lane, double value) {
        data[index(row) + lane] = value;
    }

    public void getLane(int lane, double[] state) {
        if (width == 1) {
            System.arraycopy(data, ORIGIN, state, 0, rows);
            return;
        }
        for (int i = 0; i < rows; i++) {
            state[i] = get(i, lane);
        }
    }

    public void setLane(int lane, double[] state) {
        if (width == 1) {
            System.arraycopy(state, 0, data, ORIGIN, rows);
            return;
        }
        for (int i = 0; i < rows; i++) {
            set(i, lane, state[i]);
        }
    }

    public void setAll(double[] state) {
        for (int i = 0; i < rows; i++) {
            Arrays.fill(data, index(i), index(i + 1), state[i]);
        }
    }

    public void copyFrom(Lanes other) {
        System.arraycopy(other.data, ORIGIN, data, ORIGIN, rows * width);
    }

    /** Copies every lane of one row from a block of the same width. */
    public void copyRow(int row, Lanes other, int otherRow) {
        if (width == 1) {
            data[ORIGIN + row] = other.data[ORIGIN + otherRow];
        } else {
            System.arraycopy(other.data, other.index(otherRow), data, index(row), width);
        }
    }

    public void clear() {
        Arrays.fill(data, 0);
    }
}
