package org.trophsim.integrators.internal.jump;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.state.Snapshot;

/**
 * Picks a patch in proportion to a ceiling on its rate of events, in a time that does not grow with the number of patches. Patches
 * with the same ceiling form a group, so it is enough to find the group. The caller rejects a pick that falls between the rate and
 * its ceiling. Slepoy, Thompson and Plimpton (2008), doi:10.1063/1.2919546.
 */
final class PatchPicker {
    /** What {@link #pick} gives if rounding leaves it without a patch. */
    static final int NONE = -1;

    /** A group is named by the exponent and the first bits of its ceiling. With three bits, about one pick in 25 is rejected. */
    private static final int DROPPED_BITS = 49;

    private static final int GROUPS = 1 << (Long.SIZE - 1 - DROPPED_BITS);

    /** The total is summed afresh once it has fallen by this factor, so that the rounding of larger totals does not stay in it. */
    private static final double LARGEST_FALL = 1024;

    private static final int[] EMPTY = {};

    /** Each patch's group, which is zero if nothing can happen there, and then its place in that group. */
    private final int[] places;

    private final int[][] members = new int[GROUPS][];
    private final int[] sizes = new int[GROUPS];
    private int highest;
    private int lowest = GROUPS;
    private double total;
    private double peak;
    private double target;

    PatchPicker(int patches) {
        places = new int[2 * patches];
        Arrays.fill(members, EMPTY);
    }

    private static double ceiling(int group) {
        return Double.longBitsToDouble((long) group << DROPPED_BITS);
    }

    /** The sum of the ceilings. */
    double total() {
        return total;
    }

    /** Gives a patch's rate, which must be finite and not negative. */
    void set(int patch, double rate) {
        int group = rate > 0 ? (int) (Double.doubleToRawLongBits(rate) >>> DROPPED_BITS) + 1 : 0;
        if (group != places[2 * patch]) {
            regroup(patch, group);
        }
    }

    private void regroup(int patch, int group) {
        int old = places[2 * patch];
        if (old != 0) {
            int last = members[old][--sizes[old]];
            members[old][places[2 * patch + 1]] = last;
            places[2 * last + 1] = places[2 * patch + 1];
        }
        places[2 * patch] = group;
        if (group != 0) {
            places[2 * patch + 1] = sizes[group];
            join(patch);
        }
        while (highest > lowest && sizes[highest] == 0) {
            highest--;
        }
        total += ceiling(group) - ceiling(old);
        if (total > peak) {
            peak = total;
        } else if (total * LARGEST_FALL < peak) {
            total = IntStream.rangeClosed(lowest, highest)
                    .mapToDouble(g -> sizes[g] * ceiling(g))
                    .reduce(0, Double::sum);
            peak = total;
        }
    }

    /** Enters a patch in the group and at the place that are noted for it. */
    private void join(int patch) {
        int group = places[2 * patch];
        int place = places[2 * patch + 1];
        if (place >= members[group].length) {
            members[group] = Arrays.copyOf(members[group], 2 * place + 4);
        }
        members[group][place] = patch;
        sizes[group]++;
        highest = Math.max(highest, group);
        lowest = Math.min(lowest, group);
    }

    /** The patch that a uniform number falls on. */
    int pick(double uniform) {
        double rest = uniform * total;
        for (int group = highest; group >= lowest; group--) {
            double ceiling = ceiling(group);
            double mass = sizes[group] * ceiling;
            if (rest < mass) {
                int place = Math.min((int) (rest / ceiling), sizes[group] - 1);
                target = Math.abs(rest - place * ceiling);
                return members[group][place];
            }
            rest -= mass;
        }
        return NONE;
    }

    /** Where the last pick fell between zero and its patch's ceiling, which is again uniform. */
    double target() {
        return target;
    }

    void checkpoint(Snapshot snapshot) {
        total = snapshot.include(total);
        peak = snapshot.include(peak);
        Arrays.setAll(places, k -> snapshot.include(places[k]));
        if (snapshot.restoring()) {
            Arrays.fill(sizes, 0);
            IntStream.range(0, places.length / 2)
                    .filter(patch -> places[2 * patch] != 0)
                    .forEach(this::join);
        }
    }
}
