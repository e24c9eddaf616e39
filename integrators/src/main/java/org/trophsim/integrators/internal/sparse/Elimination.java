package org.trophsim.integrators.internal.sparse;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.linalg.FactorCost;
import org.trophsim.integrators.internal.linalg.SparsityPattern;

/** What all factorisations of one pattern have in common: the order of elimination, and what it will cost. Threads share it. */
public final class Elimination {
    /** Up to this many multiply-adds, a factorisation by blocks is over before a second order would have been found. */
    private static final double QUICK = 2e8;

    /** The factors are stored with some zeros, and with the indices of their rows and columns. */
    private static final double BYTES_PER_ENTRY = 12;

    /** The largest front, and the updates that wait for it, take about this many times its own room. */
    private static final double FRONTS_AT_ONCE = 3;

    /** The pilot run, the blocks of a run and the points of a sweep all ask for the same pattern. */
    private static volatile SoftReference<@Nullable Elimination> latest = new SoftReference<>(null);

    private final SparsityPattern pattern;
    private final int block;
    private final Ordering ordering;
    private @Nullable FrontTree tree;

    private Elimination(SparsityPattern pattern, int block, Ordering ordering) {
        this.pattern = pattern;
        this.block = block;
        this.ordering = ordering;
    }

    private static Ordering cheapestOrdering(SparsityPattern pattern, int block) {
        Ordering best = Ordering.of(pattern, block);
        if (block > 1 && best.operations() > QUICK) {
            // Where few species disperse, or few interact, whole patches make blocks that are mostly zeros.
            Ordering single = Ordering.of(pattern, 1);
            best = single.operations() < best.operations() ? single : best;
        }
        return best;
    }

    /** The block is the number of consecutive components that belong together. It must divide the size, and affects only speed and rounding. */
    public static Elimination of(SparsityPattern pattern, int block) {
        Elimination known = latest.get();
        if (known != null
                && known.block == block
                && Arrays.equals(known.pattern.start(), pattern.start())
                && Arrays.equals(known.pattern.column(), pattern.column())) {
            return known;
        }
        Elimination made = new Elimination(pattern, block, cheapestOrdering(pattern, block));
        latest = new SoftReference<>(made);
        return made;
    }

    /** The same order for a pattern in which each component has become two. */
    Elimination doubled(SparsityPattern pairs) {
        return new Elimination(
                pairs,
                2 * block,
                new Ordering(2 * ordering.block(), ordering.node(), ordering.parent(), ordering.reach()));
    }

    public SparsityPattern pattern() {
        return pattern;
    }

    int block() {
        return block;
    }

    /** The cost, which is known before any room is taken for the factors. */
    public FactorCost cost() {
        return new FactorCost(
                ordering.operations(),
                ordering.entries(),
                BYTES_PER_ENTRY * ordering.entries() + 8 * FRONTS_AT_ONCE * Math.pow(ordering.widest(), 2));
    }

    synchronized FrontTree tree() {
        if (tree == null) {
            tree = new FrontTree(pattern, ordering);
        }
        return tree;
    }
}
