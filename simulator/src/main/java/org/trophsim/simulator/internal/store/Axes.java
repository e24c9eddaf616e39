package org.trophsim.simulator.internal.store;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The attributes by which netCDF readers, such as ncdump and xarray, name the axes of a dataset. */
public final class Axes {
    private static final String NAME = "NAME";
    private static final String NUMBER = "_Netcdf4Dimid";
    private static final String NUMBERS = "_Netcdf4Coordinates";
    private static final List<Axis> NAMED =
            Stream.of(Axis.values()).filter(axis -> axis != Axis.UNNAMED).toList();

    private Axes() {}

    /**
     * Names the axes of each dataset whose coordinates are all in the layout. Each layout that goes into one file needs a
     * number of its own.
     */
    public static ResultLayout name(ResultLayout layout, int number) {
        ToIntFunction<Axis> id = axis -> NAMED.size() * number + NAMED.indexOf(axis);
        for (Axis axis : NAMED) {
            layout.attribute(axis.key(), "CLASS", "DIMENSION_SCALE")
                    .attribute(axis.key(), NAME, axis.key())
                    .attribute(axis.key(), NUMBER, id.applyAsInt(axis));
        }
        layout.axes.forEach((path, axes) -> {
            if (axes.stream().allMatch(axis -> layout.leaves.containsKey(axis.key()))) {
                layout.attribute(path, NUMBERS, axes.stream().mapToInt(id).toArray());
            }
        });
        return layout;
    }

    /** Recovers the axes of datasets that were copied from a file, so that {@link #name} can number them again. */
    static ResultLayout recover(ResultLayout copy) {
        Map<Object, Axis> byNumber = new HashMap<>();
        for (Axis axis : NAMED) {
            Optional.ofNullable(
                            copy.attributes.getOrDefault(axis.key(), Map.of()).get(NUMBER))
                    .ifPresent(number -> byNumber.put(number, axis));
        }
        copy.attributes.forEach((path, attributes) -> {
            if (attributes.get(NUMBERS) instanceof int[] numbers) {
                copy.axes.put(
                        path,
                        Arrays.stream(numbers)
                                .mapToObj(number -> byNumber.getOrDefault(number, Axis.UNNAMED))
                                .toList());
            }
        });
        return copy;
    }
}
