package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/** The content of an HDF5 file, before it is written. Large datasets are formulas or reservations rather than arrays. */
public final class ResultLayout {
    /** The element types of numeric datasets. */
    public enum Type {
        INT(4),
        LONG(8),
        DOUBLE(8);

        final int bytes;

        Type(int bytes) {
            this.bytes = bytes;
        }
    }

    /** Writes a dataset's values at its address in the file. */
    interface Content {
        void write(DataFile file, long address) throws IOException;
    }

    sealed interface Leaf permits Numeric, Small {}

    record Numeric(Type type, long[] shape, Content content) implements Leaf {
        long bytes() {
            return type.bytes * Arrays.stream(shape).reduce(1, Math::multiplyExact);
        }
    }

    /** A scalar or an array of strings, which jHDF writes itself. */
    record Small(Object value) implements Leaf {}

    final Map<String, Leaf> leaves = new TreeMap<>();
    final Map<String, Map<String, Object>> attributes = new TreeMap<>();

    public ResultLayout put(String path, String value) {
        return leaf(path, new Small(value));
    }

    public ResultLayout put(String path, long value) {
        return leaf(path, new Small(value));
    }

    public ResultLayout put(String path, double value) {
        return leaf(path, new Small(value));
    }

    /** Strings; an empty list is left out, as are all empty datasets. */
    public ResultLayout put(String path, List<String> values) {
        return values.isEmpty() ? this : leaf(path, new Small(values.toArray(String[]::new)));
    }

    public ResultLayout put(String path, Matrix values) {
        return put(path, values.data(), values.rows(), values.columns());
    }

    /** Values in C order; without a shape, a vector. */
    public ResultLayout put(String path, double[] values, long... shape) {
        return put(path, Type.DOUBLE, i -> values[(int) i], shape.length == 0 ? new long[] {values.length} : shape);
    }

    public ResultLayout put(String path, int[] values) {
        return put(path, Type.INT, i -> values[(int) i], values.length);
    }

    /** Values computed from their index in C order, as they are written. */
    public ResultLayout put(String path, Type type, LongToDoubleFunction formula, long... shape) {
        long count = Arrays.stream(shape).reduce(1, Math::multiplyExact);
        return count == 0
                ? this
                : leaf(
                        path,
                        new Numeric(type, shape, (file, address) -> file.writeEach(address, type, count, formula)));
    }

    /** A matrix as a group of {@code row}, {@code column} and {@code value}. */
    public ResultLayout put(String path, SparseMatrix matrix) {
        int[] rows = new int[matrix.entries()];
        for (int i = 0; i < matrix.size(); i++) {
            Arrays.fill(rows, matrix.start()[i], matrix.start()[i + 1], i);
        }
        return put(path + "/row", rows).put(path + "/column", matrix.column()).put(path + "/value", matrix.value());
    }

    /** Space that reads as zeros until it is filled through a {@link DataFile}. */
    public ResultLayout reserve(String path, Type type, long... shape) {
        return leaf(path, new Numeric(type, shape, (file, address) -> {}));
    }

    /** An attribute of a dataset or, with the empty path, of the file; nothing if there is no such dataset. It must be far below 64 kB. */
    public ResultLayout attribute(String path, String name, Object value) {
        if (!path.isEmpty() && !leaves.containsKey(path)) {
            return this;
        }
        attributes.computeIfAbsent(path, key -> new TreeMap<>()).put(name, value);
        return this;
    }

    /** Adds another tree's datasets under a prefix, which is empty or ends in a slash. */
    public ResultLayout graft(String prefix, ResultLayout other) {
        other.leaves.forEach((path, leaf) -> leaves.put(prefix + path, leaf));
        other.attributes.forEach((path, values) -> {
            if (prefix.isEmpty() || !path.isEmpty()) {
                values.forEach((name, value) -> attribute(prefix + path, name, value));
            }
        });
        return this;
    }

    /** Removes a dataset or a group. */
    public ResultLayout remove(String path) {
        leaves.keySet().removeIf(key -> key.equals(path) || key.startsWith(path + "/"));
        return this;
    }

    /** Removes all but some groups. */
    public ResultLayout retain(String... groups) {
        leaves.keySet().removeIf(key -> Arrays.stream(groups).noneMatch(group -> key.startsWith(group + "/")));
        return this;
    }

    /** The size of the numeric data. */
    public double bytes() {
        return leaves.values().stream()
                .mapToDouble(leaf -> leaf instanceof Numeric numeric ? numeric.bytes() : 0)
                .sum();
    }

    ResultLayout leaf(String path, Leaf leaf) {
        leaves.put(path, leaf);
        return this;
    }
}
