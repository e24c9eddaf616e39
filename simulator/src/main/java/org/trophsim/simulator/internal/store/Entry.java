package org.trophsim.simulator.internal.store;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A dataset that a file was found to hold, for a reader that passes on whatever is there.
 *
 * @param small the value of a scalar, or a list of strings; null for an array of numbers, which is read when it is needed
 * @param axes the names of its axes; empty if the file does not name them all
 */
public record Entry(String path, @Nullable Object small, int[] shape, List<String> axes) {
    /** Every dataset in a file or a group, in the order of their paths. */
    public static List<Entry> allOf(ResultFile file) {
        ResultLayout layout = file.copy();
        return layout.leaves.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(leaf -> leaf.getValue() instanceof ResultLayout.Numeric array
                        ? new Entry(
                                leaf.getKey(),
                                null,
                                Arrays.stream(array.shape())
                                        .mapToInt(Math::toIntExact)
                                        .toArray(),
                                layout.axes.getOrDefault(leaf.getKey(), List.of()).stream()
                                        .map(Axis::key)
                                        .toList())
                        : new Entry(
                                leaf.getKey(), ((ResultLayout.Small) leaf.getValue()).value(), new int[0], List.of()))
                .toList();
    }

    /** Those in one group of a file, if it has that group, with their paths from the top. */
    public static List<Entry> under(ResultFile file, Dataset.Group group) {
        return !file.has(group)
                ? List.of()
                : allOf(file.group(group)).stream()
                        .map(entry -> new Entry(group.path() + "/" + entry.path, entry.small, entry.shape, entry.axes))
                        .toList();
    }

    /** The declaration by which its numbers can be read. */
    public Dataset.Numeric numbers() {
        return Dataset.reals(path);
    }
}
