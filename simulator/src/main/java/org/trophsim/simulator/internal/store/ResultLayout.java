package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;

/** The content of an HDF5 file, before it is written. Large datasets are formulas or reservations rather than arrays. */
public final class ResultLayout {
    /** Writes a dataset's values at its address in the file. */
    interface Content {
        void write(DataFile file, long address) throws IOException;
    }

    sealed interface Leaf permits Numeric, Small, Deferred {}

    record Numeric(Dataset.Element type, long[] shape, Content content) implements Leaf {
        long bytes() {
            return type.bytes * count(shape);
        }
    }

    /** A scalar or an array of strings, which is written with its header. */
    record Small(Object value) implements Leaf {}

    /** A group that is laid out only while it is written, and whose numeric data take so many bytes. */
    record Deferred(double bytes, Supplier<ResultLayout> group) implements Leaf {}

    final NavigableMap<String, Leaf> leaves = new TreeMap<>();
    final Map<String, List<Axis>> axes = new TreeMap<>();
    final Map<String, Map<String, Object>> attributes = new TreeMap<>();

    private static long count(long[] shape) {
        long count = 1;
        for (long length : shape) {
            count = Math.multiplyExact(count, length);
        }
        return count;
    }

    public ResultLayout put(Dataset.Text dataset, String value) {
        return leaf(dataset.path(), new Small(value));
    }

    public ResultLayout put(Dataset.Whole dataset, long value) {
        return leaf(dataset.path(), new Small(value));
    }

    public ResultLayout put(Dataset.Real dataset, double value) {
        return leaf(dataset.path(), new Small(value));
    }

    /** Strings; an empty list is left out, as are all empty datasets. */
    public ResultLayout put(Dataset.Texts dataset, List<String> values) {
        return values.isEmpty() ? this : leaf(dataset.path(), new Small(values.toArray(String[]::new)));
    }

    public ResultLayout put(Dataset.Numeric dataset, Matrix values) {
        return put(dataset, values.data(), values.rows(), values.columns());
    }

    /** Values in C order; without a shape, a vector. */
    public ResultLayout put(Dataset.Numeric dataset, double[] values, long... shape) {
        return put(dataset, i -> values[(int) i], shape.length == 0 ? new long[] {values.length} : shape);
    }

    public ResultLayout put(Dataset.Numeric dataset, int[] values) {
        return put(dataset, i -> values[(int) i], values.length);
    }

    /** Values computed from their index in C order, as they are written. */
    public ResultLayout put(Dataset.Numeric dataset, LongToDoubleFunction formula, long... shape) {
        long count = count(shape);
        return count == 0
                ? this
                : numeric(
                        dataset, shape, (file, address) -> file.writeEach(address, dataset.element(), count, formula));
    }

    public ResultLayout put(Dataset.Sparse dataset, SparseMatrix matrix) {
        int[] rows = new int[matrix.entries()];
        for (int i = 0; i < matrix.size(); i++) {
            Arrays.fill(rows, matrix.start()[i], matrix.start()[i + 1], i);
        }
        return put(dataset.rows(), rows).put(dataset.columns(), matrix.column()).put(dataset.values(), matrix.value());
    }

    /** Space that reads as zeros until it is filled through a {@link DataFile}. */
    public ResultLayout reserve(Dataset.Numeric dataset, long... shape) {
        return numeric(dataset, shape, (file, address) -> {});
    }

    private ResultLayout numeric(Dataset.Numeric dataset, long[] shape, Content content) {
        if (shape.length != dataset.axes().size()) {
            throw new IllegalArgumentException(dataset + " cannot have the shape " + Arrays.toString(shape));
        }
        axes.put(dataset.path(), dataset.axes());
        return leaf(dataset.path(), new Numeric(dataset.element(), shape, content));
    }

    /** An attribute of a dataset, or nothing if there is no such dataset. It must be far below 64 kB. */
    ResultLayout attribute(String path, String name, Object value) {
        if (leaves.containsKey(path)) {
            attributes.computeIfAbsent(path, key -> new TreeMap<>()).put(name, value);
        }
        return this;
    }

    /** Adds another layout's datasets at their own paths. */
    public ResultLayout putAll(ResultLayout other) {
        axes.putAll(other.axes);
        return copyFrom("", other);
    }

    /** Adds another layout's datasets within a group. Their axes keep the names that they have been given there. */
    public ResultLayout put(Dataset.Group group, ResultLayout other) {
        return copyFrom(group.path() + "/", other);
    }

    /** Adds a group that takes no memory until it is written. Its numeric data take so many bytes. */
    public ResultLayout defer(Dataset.Group group, double bytes, Supplier<ResultLayout> content) {
        return leaf(group.path(), new Deferred(bytes, content));
    }

    private ResultLayout copyFrom(String prefix, ResultLayout other) {
        other.leaves.forEach((path, leaf) -> leaves.put(prefix + path, leaf));
        other.attributes.forEach(
                (path, values) -> values.forEach((name, value) -> attribute(prefix + path, name, value)));
        return this;
    }

    public ResultLayout remove(Dataset dataset) {
        leaves.keySet().removeIf(path -> within(path, dataset));
        return this;
    }

    /** Removes all but some datasets or groups. */
    public ResultLayout retain(Dataset... kept) {
        leaves.keySet().removeIf(path -> Arrays.stream(kept).noneMatch(dataset -> within(path, dataset)));
        return this;
    }

    private static boolean within(String path, Dataset dataset) {
        return path.equals(dataset.path()) || path.startsWith(dataset.path() + "/");
    }

    /** The size of the numeric data. */
    public double bytes() {
        return leaves.values().stream()
                .mapToDouble(leaf -> leaf instanceof Numeric numeric
                        ? numeric.bytes()
                        : leaf instanceof Deferred deferred ? deferred.bytes() : 0)
                .sum();
    }

    /** The scalar that has been put at a place, if any. */
    Optional<Object> scalar(Dataset dataset) {
        return leaves.get(dataset.path()) instanceof Small small ? Optional.of(small.value()) : Optional.empty();
    }

    ResultLayout leaf(String path, Leaf leaf) {
        leaves.put(path, leaf);
        return this;
    }
}
