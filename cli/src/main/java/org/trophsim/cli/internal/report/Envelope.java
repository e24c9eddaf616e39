package org.trophsim.cli.internal.report;

import java.util.stream.IntStream;

/** A long series thinned to the lowest and highest sample of each stretch, so that no peak or crash is lost. */
final class Envelope {
    private final int samples;
    private final double[] times;
    private final double[] values;
    private int stretch = -1;

    Envelope(int samples, int stretches) {
        this.samples = samples;
        times = new double[2 * Math.min(samples, stretches)];
        values = new double[times.length];
    }

    /** Samples must come in order. */
    void add(int sample, double time, double value) {
        int current = (int) ((long) sample * (times.length / 2) / samples);
        for (int side = 0; side < 2; side++) {
            int at = 2 * current + side;
            if (current != stretch || (side == 0 ? value < values[at] : value > values[at])) {
                times[at] = time;
                values[at] = value;
            }
        }
        stretch = current;
    }

    private IntStream inOrder() {
        return IntStream.range(0, times.length / 2)
                .flatMap(s -> times[2 * s] == times[2 * s + 1]
                        ? IntStream.of(2 * s)
                        : times[2 * s] < times[2 * s + 1]
                                ? IntStream.of(2 * s, 2 * s + 1)
                                : IntStream.of(2 * s + 1, 2 * s));
    }

    double[] times() {
        return inOrder().mapToDouble(at -> times[at]).toArray();
    }

    double[] values() {
        return inOrder().mapToDouble(at -> values[at]).toArray();
    }
}
