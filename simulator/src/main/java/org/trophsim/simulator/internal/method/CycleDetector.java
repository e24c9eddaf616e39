package org.trophsim.simulator.internal.method;

import java.util.stream.IntStream;

/** Watches a noiseless path for populations that keep rising and falling. It sees a cycle of any width, in a system of any size. */
final class CycleDetector {
    /** A population has turned once it is back from its last extreme by this factor. */
    private static final double TURNED = 1.01;

    /** After so many turns it is cycling, and no longer just overshooting. */
    private static final int CYCLING = 4;

    private final double[] previous;
    private final double[] extreme;
    private final boolean[] falling;
    private final int[] turns;
    private final double[] firstTurn;
    private final double[] rate;
    private double time;

    CycleDetector(double time, double[] x) {
        this.time = time;
        previous = x.clone();
        extreme = x.clone();
        falling = new boolean[x.length];
        turns = new int[x.length];
        firstTurn = new double[x.length];
        rate = new double[x.length];
    }

    void see(double now, double[] x) {
        for (int i = 0; i < x.length && now > time; i++) {
            if (falling[i] ? x[i] > TURNED * extreme[i] : TURNED * x[i] < extreme[i]) {
                falling[i] = !falling[i];
                extreme[i] = x[i];
                if (++turns[i] == 2) {
                    firstTurn[i] = now;
                } else if (turns[i] >= CYCLING) {
                    rate[i] = Math.max(rate[i], Math.PI * (turns[i] - 2) / (now - firstTurn[i]));
                }
            }
            extreme[i] = falling[i] ? Math.min(extreme[i], x[i]) : Math.max(extreme[i], x[i]);
            if (turns[i] >= 2 && x[i] > 0 && previous[i] > 0) {
                rate[i] = Math.max(rate[i], 2 * Math.abs(x[i] - previous[i]) / (x[i] + previous[i]) / (now - time));
            }
            previous[i] = x[i];
        }
        time = now;
    }

    /** The highest angular frequency or relative rate of change among the cycling populations; zero if there are none. */
    double rate() {
        return IntStream.range(0, rate.length)
                .filter(i -> turns[i] >= CYCLING)
                .mapToDouble(i -> rate[i])
                .max()
                .orElse(0);
    }
}
