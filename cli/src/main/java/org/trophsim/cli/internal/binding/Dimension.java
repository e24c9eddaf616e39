package org.trophsim.cli.internal.binding;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An axis of a result, with a label for each place along it.
 *
 * @param labels all numbers or all strings; empty if the places are merely counted
 */
record Dimension(String name, int size, List<?> labels) {
    static Dimension of(String name, List<?> labels) {
        return new Dimension(name, labels.size(), labels);
    }

    /** A view of numbers that boxes none of them until it is asked for one, since a run may have millions of times. */
    static Dimension ofNumbers(String name, double[] labels) {
        return of(name, new AbstractList<Double>() {
            @Override
            public Double get(int index) {
                return labels[index];
            }

            @Override
            public int size() {
                return labels.length;
            }
        });
    }

    static Dimension counted(String name, int size) {
        return new Dimension(name, size, List.of());
    }

    boolean isNumeric() {
        return !labels.isEmpty() && labels.get(0) instanceof Double;
    }

    /** The axis that has every place of both. Numbers come in order, and names as they first appear. */
    Dimension with(Dimension other) {
        if (labels.isEmpty() || labels.equals(other.labels)) {
            return size >= other.size ? this : other;
        }
        Stream<?> both = Stream.concat(labels.stream(), other.labels.stream()).distinct();
        return of(name, (isNumeric() ? both.sorted() : both).toList());
    }

    /** Where some places of a wider axis lie in this one; -1 for those that it lacks. */
    int[] placesOf(Dimension wider, int[] places) {
        if (labels.isEmpty() || labels.equals(wider.labels)) {
            return Arrays.stream(places).map(place -> place < size ? place : -1).toArray();
        }
        Map<Object, Integer> own = new HashMap<>();
        IntStream.range(0, size).forEach(place -> own.put(labels.get(place), place));
        return Arrays.stream(places)
                .map(place -> own.getOrDefault(wider.labels.get(place), -1))
                .toArray();
    }
}
