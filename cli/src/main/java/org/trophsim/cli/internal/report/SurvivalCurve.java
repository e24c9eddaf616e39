package org.trophsim.cli.internal.report;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** The share of some things that outlast each time. All are watched until one end, so this is also the Kaplan-Meier estimate. */
final class SurvivalCurve {
    /** Losses are counted at the ends of so many equal stretches, which bounds the memory and is finer than a pixel. */
    private static final int STRETCHES = 2_000;

    private final double end;
    private final SortedMap<Integer, Long> losses = new TreeMap<>();
    private long watched;
    private long lost;

    SurvivalCurve(double end) {
        this.end = end;
    }

    /** Adds one thing by the time of its loss, which is NaN if it lasted to the end. */
    void add(double time) {
        watched++;
        if (!Double.isNaN(time)) {
            lost++;
            losses.merge((int) Math.min(STRETCHES, Math.ceil(time * STRETCHES / end)), 1L, Long::sum);
        }
    }

    long watched() {
        return watched;
    }

    long lost() {
        return lost;
    }

    /** The times of the corners of the steps. */
    double[] times() {
        DoubleStream steps = losses.keySet().stream()
                .flatMapToDouble(k -> DoubleStream.of(k, k))
                .map(k -> k * end / STRETCHES);
        return DoubleStream.concat(DoubleStream.of(0), DoubleStream.concat(steps, DoubleStream.of(end)))
                .toArray();
    }

    /** The shares at those corners. */
    double[] shares() {
        DoubleStream.Builder shares = DoubleStream.builder().add(1).add(1);
        long left = watched;
        for (long count : losses.values()) {
            left -= count;
            shares.add((double) left / watched).add((double) left / watched);
        }
        return shares.build().toArray();
    }
}
