package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The extinction threshold in one replicate.
 *
 * <p>An established population that falls below the threshold is set to zero. What arrives afterwards is left alone,
 * however little it is, as long as a press or a population above the threshold supplies it. Colonists count as established
 * at twice the threshold: at the threshold itself, noise would send every one straight back across it.
 */
public final class Extinctions {
    private final double threshold;
    private final int[] group;
    private final boolean[] supplied;
    private final long[] established;
    private final double[] first;
    private final double[] last;
    private final double[] count;
    private boolean begun;

    /** Populations have the same group if dispersal connects them. */
    Extinctions(double threshold, int[] group) {
        this.threshold = Math.max(threshold, Double.MIN_NORMAL);
        this.group = group;
        supplied = new boolean[group.length];
        established = new long[group.length];
        first = DoubleStream.generate(() -> Double.NaN).limit(group.length).toArray();
        last = first.clone();
        count = new double[group.length];
    }

    /** The threshold, which is the smallest normal number if it was given as zero. */
    double threshold() {
        return threshold;
    }

    boolean established(int population) {
        return established[population] != 0;
    }

    /** Logs the loss of an established population at a time within a step. */
    void lose(int population, double time) {
        log(population, time);
        established[population] = 0;
    }

    boolean anyFalling(double[] biomass) {
        for (int i = 0; i < biomass.length; i++) {
            if (established[i] != 0 && biomass[i] < threshold) {
                return true;
            }
        }
        return false;
    }

    /** Applies the threshold, and tells whether that changed the biomass. */
    boolean cull(double[] biomass, double[] inflow, double time) {
        Arrays.fill(supplied, false);
        for (int i = 0; i < biomass.length; i++) {
            supplied[group[i]] |= biomass[i] >= threshold || inflow[i] > 0;
        }
        boolean changed = false;
        for (int i = 0; i < biomass.length; i++) {
            if (biomass[i] >= (begun ? 2 : 1) * threshold) {
                established[i] = 1;
            } else if (biomass[i] < threshold) {
                boolean lost = established[i] != 0 || (biomass[i] > 0 && !supplied[group[i]]);
                if (lost || !begun) {
                    log(i, time);
                }
                if (lost) {
                    changed |= biomass[i] > 0;
                    biomass[i] = 0;
                    established[i] = 0;
                }
            }
        }
        begun = true;
        return changed;
    }

    private void log(int i, double time) {
        first[i] = count[i]++ == 0 ? time : first[i];
        last[i] = time;
    }

    /** The time of a population's first extinction, or NaN. */
    double first(int population) {
        return first[population];
    }

    double last(int population) {
        return last[population];
    }

    double count(int population) {
        return count[population];
    }

    void checkpoint(Snapshot snapshot) {
        snapshot.include(established);
        snapshot.include(first);
        snapshot.include(last);
        snapshot.include(count);
        begun = snapshot.include(begun);
    }
}
