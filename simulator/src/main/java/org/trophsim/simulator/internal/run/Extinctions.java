package org.trophsim.simulator.internal.run;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * The extinction threshold in one replicate.
 *
 * <p>An established population that falls below the threshold is set to zero. What arrives afterwards is left alone,
 * however little it is, as long as a press, a population above the threshold or its own equation supplies it. An abiotic variable is never touched. Colonists count as established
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
    private final boolean[] abiotic;
    private final Equations equations;

    /** The state without the populations that are below the threshold, and the drift there. */
    private final double[] withoutTheRare;

    private final double[] supply;
    private boolean begun;

    /** Populations have the same group if dispersal connects them. */
    Extinctions(double threshold, int[] group, IntPredicate isAbiotic, Equations equations) {
        this.equations = equations;
        abiotic = new boolean[group.length];
        for (int i = 0; i < abiotic.length; i++) {
            abiotic[i] = isAbiotic.test(i);
        }
        withoutTheRare = new double[equations.typed() ? group.length : 0];
        supply = new double[withoutTheRare.length];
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

    boolean abiotic(int population) {
        return abiotic[population];
    }

    boolean established(int population) {
        return established[population] != 0;
    }

    /** Logs the loss of an established population at a time within a step. */
    void lose(int population, double time) {
        log(population, time);
        established[population] = 0;
    }

    /**
     * Applies the threshold after an event among individuals has changed one population, and tells whether that changed any count.
     * Up to a threshold of one, only an empty population lies below it, so no other needs to be looked at.
     */
    boolean seeEvent(int population, double[] counts, double[] inflow, double time) {
        if (abiotic[population]) {
            return false;
        }
        if (counts[population] >= 2 * threshold) {
            established[population] = 1;
        } else if (counts[population] < threshold && threshold > 1) {
            return cull(counts, inflow, time);
        } else if (counts[population] < threshold && established(population)) {
            lose(population, time);
        }
        return false;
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
        boolean supplyKnown = false;
        for (int i = 0; i < biomass.length; i++) {
            if (abiotic[i]) {
                continue;
            }
            if (biomass[i] >= (begun ? 2 : 1) * threshold) {
                established[i] = 1;
            } else if (biomass[i] < threshold) {
                boolean stranded = established[i] == 0 && biomass[i] > 0 && !supplied[group[i]];
                if (stranded && equations.typed()) {
                    if (!supplyKnown) {
                        findSupply(biomass, time);
                        supplyKnown = true;
                    }
                    stranded = supply[group[i]] <= 0;
                }
                boolean lost = established[i] != 0 || stranded;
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

    /** Typed equations may make a population from nothing, or from another, as adults make young. The supply is that of its group. */
    private void findSupply(double[] biomass, double time) {
        for (int i = 0; i < biomass.length; i++) {
            withoutTheRare[i] = abiotic[i] || biomass[i] >= threshold ? biomass[i] : 0;
        }
        double[] rate = new double[biomass.length];
        equations.drift(time, withoutTheRare, rate);
        Arrays.fill(supply, 0);
        for (int i = 0; i < biomass.length; i++) {
            supply[group[i]] += rate[i] > 0 ? rate[i] : 0;
        }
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
