package org.trophsim.integrators.internal.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the terms that are sums of multiples, and joins a chain of additions into one sum wherever that changes no bit. */
final class Sums {
    /**
     * A part of a sum, which is the value times the sign and the factor.
     *
     * @param value null for the zero that a long sum starts from
     * @param factor a constant, or null for one
     */
    record Part(@Nullable Term value, @Nullable Term factor, int sign) {}

    private final int[] uses;
    private final int[] taken;
    private final boolean[] joined;
    private final List<@Nullable List<Part>> parts;

    /** The terms are the closure of the roots. */
    Sums(List<Term> all, List<Term> roots, int ids) {
        uses = new int[ids];
        taken = new int[ids];
        joined = new boolean[ids];
        parts = new ArrayList<>(Collections.nCopies(ids, null));
        for (Term root : roots) {
            uses[root.id] += 2;
        }
        for (Term term : all) {
            for (Term operand : term.operands) {
                uses[operand.id]++;
            }
        }
        for (Term term : all) {
            if (term.inLanes()) {
                parts.set(term.id, partsOf(term));
            }
        }
    }

    /** The parts of a term, or null if it is no sum. */
    @Nullable
    List<Part> of(Term term) {
        return parts.get(term.id);
    }

    /** Whether a term has become part of another sum, and so needs no value of its own. */
    boolean isJoined(Term term) {
        return joined[term.id];
    }

    private @Nullable List<Part> partsOf(Term term) {
        Term[] operands = term.operands;
        List<Part> found = new ArrayList<>(2);
        switch (term.operation) {
            case LINEAR -> {
                found.add(new Part(null, null, 1));
                for (int k = 0; k < operands.length; k += 2) {
                    found.add(new Part(operands[k + 1], operands[k], 1));
                }
            }
            case NEGATE -> found.add(new Part(operands[0], null, -1));
            case ADD, SUBTRACT -> {
                boolean swapped = term.operation == Operation.ADD && length(operands[1]) > length(operands[0]);
                found = take(operands[swapped ? 1 : 0], Integer.MAX_VALUE);
                Part last = take(operands[swapped ? 0 : 1], 1).get(0);
                found.add(term.operation == Operation.ADD ? last : new Part(last.value, last.factor, -last.sign));
            }
            default -> {
                if (term.operation != Operation.MULTIPLY || !operands[0].isConstant()) {
                    return null;
                }
                found.add(new Part(operands[1], operands[0], 1));
            }
        }
        return found;
    }

    /** The number of parts that a term would bring into a sum that joins it; zero if it must stay apart. */
    private int length(Term term) {
        List<Part> own = of(term);
        return own == null || uses[term.id] > 1 ? 0 : own.size();
    }

    private List<Part> take(Term term, int most) {
        List<Part> own = of(term);
        if (own != null && own.size() == 1) {
            // A lone multiple costs a sum no more than its value would, so every sum that reads it takes a copy.
            joined[term.id] = ++taken[term.id] == uses[term.id];
            return new ArrayList<>(own);
        }
        if (own == null || length(term) == 0 || own.size() > most) {
            return new ArrayList<>(List.of(new Part(term, null, 1)));
        }
        joined[term.id] = true;
        return own;
    }
}
