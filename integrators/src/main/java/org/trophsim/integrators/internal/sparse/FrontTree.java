package org.trophsim.integrators.internal.sparse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.trophsim.integrators.internal.linalg.SparsityPattern;

/**
 * An elimination as a tree of small dense matrices, the fronts. Each eliminates a few components, and leaves an update of its
 * border for its parent. Fronts are numbered so that children come first. Liu (1992), doi:10.1137/1034004.
 */
final class FrontTree {
    /** A front takes in the next node while the zeros that this stores stay below this share. */
    private static final double MOST_ZEROS = 0.1;

    /** Up to this many pivots it always does, since the loops take so many at a time. */
    private static final int FEW_PIVOTS = 4;

    /** For each front, the components that it eliminates and then its border. */
    final int[][] members;

    final int[] pivots;
    final int[] children;

    /** The entries of the matrix, by the front that first meets them. Those of front f lie from entryStart[f] up to the next. */
    final int[] entryStart;

    final int[] entry;
    final int[] entryRow;

    FrontTree(SparsityPattern pattern, Ordering ordering) {
        int[] first = firstPlaces(ordering);
        int fronts = first.length - 1;
        int block = ordering.block();
        int[] place = new int[pattern.size()];
        int[] component = new int[pattern.size()];
        int[] frontOf = new int[pattern.size()];
        pivots = new int[fronts];
        for (int front = 0; front < fronts; front++) {
            pivots[front] = (first[front + 1] - first[front]) * block;
            for (int k = first[front] * block; k < first[front + 1] * block; k++) {
                component[k] = ordering.node()[k / block] * block + k % block;
                place[component[k]] = k;
                frontOf[component[k]] = front;
            }
        }
        entryStart = new int[fronts + 1];
        entry = new int[pattern.column().length];
        entryRow = new int[entry.length];
        sortEntries(pattern, frontOf);
        members = new int[fronts][];
        children = new int[fronts];
        for (int front = 0; front < fronts; front++) {
            int parent = ordering.parent()[first[front + 1] - 1];
            if (parent >= 0) {
                children[frontOf[component[parent * block]]]++;
            }
        }
        findMembers(pattern, ordering, first, place, component);
    }

    /** The first place of each front, and the end. */
    private static int[] firstPlaces(Ordering ordering) {
        int nodes = ordering.node().length;
        int[] first = new int[nodes + 1];
        int fronts = 0;
        double needed = 0;
        for (int k = 0; k < nodes; k++) {
            double joined = k - first[fronts] + 2;
            needed += ordering.reach()[k];
            if (ordering.parent()[k] == k + 1) {
                double stored = joined * ordering.reach()[k + 1] + joined * (joined - 1) / 2;
                if (joined * ordering.block() <= FEW_PIVOTS
                        || stored * (1 - MOST_ZEROS) <= needed + ordering.reach()[k + 1]) {
                    continue;
                }
            }
            first[++fronts] = k + 1;
            needed = 0;
        }
        return Arrays.copyOf(first, fronts + 1);
    }

    private void sortEntries(SparsityPattern pattern, int[] frontOf) {
        for (int i = 0; i < pattern.size(); i++) {
            for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
                entryStart[Math.min(frontOf[i], frontOf[pattern.column()[k]]) + 1]++;
            }
        }
        for (int front = 1; front < entryStart.length; front++) {
            entryStart[front] += entryStart[front - 1];
        }
        int[] next = entryStart.clone();
        for (int i = 0; i < pattern.size(); i++) {
            for (int k = pattern.start()[i]; k < pattern.start()[i + 1]; k++) {
                int at = next[Math.min(frontOf[i], frontOf[pattern.column()[k]])]++;
                entry[at] = k;
                entryRow[at] = i;
            }
        }
    }

    /** A front holds its own nodes, those that its entries touch, and its children's borders. */
    private void findMembers(SparsityPattern pattern, Ordering ordering, int[] first, int[] place, int[] component) {
        int block = ordering.block();
        int[] seenIn = new int[ordering.node().length];
        Arrays.fill(seenIn, -1);
        int[] found = new int[seenIn.length];
        Deque<int[]> borders = new ArrayDeque<>();
        for (int front = 0; front < members.length; front++) {
            int count = 0;
            for (int k = first[front]; k < first[front + 1]; k++) {
                count = note(k, front, seenIn, found, count);
            }
            for (int at = entryStart[front]; at < entryStart[front + 1]; at++) {
                int later = Math.max(place[entryRow[at]], place[pattern.column()[entry[at]]]);
                count = note(later / block, front, seenIn, found, count);
            }
            for (int child = 0; child < children[front]; child++) {
                for (int k : borders.pop()) {
                    count = note(k, front, seenIn, found, count);
                }
            }
            Arrays.sort(found, 0, count);
            if (count * block > pivots[front]) {
                borders.push(Arrays.copyOfRange(found, pivots[front] / block, count));
            }
            members[front] = new int[count * block];
            for (int k = 0; k < count; k++) {
                System.arraycopy(component, found[k] * block, members[front], k * block, block);
            }
        }
    }

    /** Adds a place to those found, unless it is there, and returns their number. */
    private static int note(int place, int front, int[] seenIn, int[] found, int count) {
        if (seenIn[place] == front) {
            return count;
        }
        seenIn[place] = front;
        found[count] = place;
        return count + 1;
    }
}
