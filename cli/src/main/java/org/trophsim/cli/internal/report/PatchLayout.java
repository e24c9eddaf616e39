package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.ResultFile;

/**
 * Where a map draws each patch.
 *
 * @param cells whether the patches fill a lattice, and so are drawn as squares
 * @param caption a sentence on what the places mean
 */
record PatchLayout(double[] x, double[] y, boolean cells, String caption) {
    /** More patches than this, in a circle or in one row, would be too small to see. */
    private static final int MOST_IN_LINE = 80;

    static PatchLayout of(ResultFile file, int patches) {
        return file.has(Landscape.X) ? placed(file.numbers(Landscape.X), file.numbers(Landscape.Y)) : unplaced(patches);
    }

    static PatchLayout placed(double[] x, double[] y) {
        long columns = wholeSteps(x);
        long rows = wholeSteps(y);
        boolean lattice = columns * rows == x.length;
        if (lattice && Math.min(rows, columns) == 1 && x.length > MOST_IN_LINE) {
            double[] along = rows == 1 ? x : y;
            double least = Arrays.stream(along).min().orElseThrow();
            return folded(
                    Arrays.stream(along)
                            .mapToInt(place -> (int) (place - least))
                            .toArray(),
                    "The line of patches is folded into rows, which read like text.");
        }
        return new PatchLayout(x, y, lattice, "Patches lie at their coordinates, with x to the right and y upward.");
    }

    static PatchLayout unplaced(int patches) {
        String order = "The patches have no coordinates, so they lie in their order, ";
        String caveat = " Only in a ring does that put neighbours side by side.";
        if (patches > MOST_IN_LINE) {
            return folded(IntStream.range(0, patches).toArray(), order + "in rows that read like text." + caveat);
        }
        double[] angles = IntStream.range(0, patches)
                .mapToDouble(i -> 2 * Math.PI * i / patches)
                .toArray();
        return new PatchLayout(
                Arrays.stream(angles).map(angle -> -Math.cos(angle)).toArray(),
                Arrays.stream(angles).map(Math::sin).toArray(),
                false,
                order + "clockwise from the left." + caveat);
    }

    private static PatchLayout folded(int[] order, String caption) {
        int columns = (int) Math.ceil(Math.sqrt(order.length));
        return new PatchLayout(
                Arrays.stream(order).map(i -> i % columns).asDoubleStream().toArray(),
                Arrays.stream(order).map(i -> -(i / columns)).asDoubleStream().toArray(),
                true,
                caption);
    }

    /** How many values a coordinate takes, if they are consecutive whole numbers, and otherwise zero. */
    private static long wholeSteps(double[] values) {
        double[] distinct = Arrays.stream(values).distinct().sorted().toArray();
        return IntStream.range(0, distinct.length).allMatch(k -> distinct[k] == Math.rint(distinct[0]) + k)
                ? distinct.length
                : 0;
    }
}
