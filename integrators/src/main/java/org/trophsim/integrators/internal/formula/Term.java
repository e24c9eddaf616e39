package org.trophsim.integrators.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of a formula. {@link Terms} makes each only once, so equal terms are the same object, and operands have lower ids. */
public final class Term {
    static final int ON_PATCH = 1;
    static final int ON_TIME = 2;
    static final int ON_STATE = 4;
    static final int ON_NOISE = 8;

    final int id;
    final Operation operation;
    final Term[] operands;

    /** The number of a variable or a source of noise. */
    final int index;

    /** A constant's value, or its value in each patch. */
    final double[] values;

    final @Nullable Series series;

    /** What the term depends on, as bits. */
    final int dependence;

    private final boolean mayBeUndefined;

    Term(int id, Operation operation, Term[] operands, int index, double[] values, @Nullable Series series) {
        this.id = id;
        this.operation = operation;
        this.operands = operands;
        this.index = index;
        this.values = values;
        this.series = series;
        int bits =
                switch (operation) {
                    case TIME, STEP -> ON_TIME;
                    case STATE -> ON_STATE;
                    case NOISE -> ON_NOISE;
                    default -> values.length > 1 || (series != null && series.columns().length > 1) ? ON_PATCH : 0;
                };
        boolean partial =
                switch (operation) {
                    case SQRT, LOG, POWER, DIVIDE -> true;
                    default -> anyUndefined(values);
                };
        for (Term operand : operands) {
            bits |= operand.dependence;
            partial |= operand.mayBeUndefined && !operation.isComparison();
        }
        dependence = bits;
        mayBeUndefined = partial;
    }

    private static boolean anyUndefined(double[] values) {
        for (double value : values) {
            if (Double.isNaN(value)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it can be NaN although all that it reads is finite. */
    public boolean mayBeUndefined() {
        return mayBeUndefined;
    }

    /** Whether it is a number, or a number for each patch. */
    public boolean isConstant() {
        return operation == Operation.CONSTANT;
    }

    /** Whether it is one number, the same in every patch. */
    public boolean isNumber() {
        return isConstant() && values.length == 1;
    }

    public boolean is(double number) {
        return isNumber() && values[0] == number;
    }

    /** The number that it is a multiple of {@link #withoutFactor()} by. */
    public double factor() {
        return hasFactor() ? operands[0].values[0] : 1;
    }

    public Term withoutFactor() {
        return hasFactor() ? operands[1] : this;
    }

    private boolean hasFactor() {
        return operation == Operation.MULTIPLY && operands[0].isNumber();
    }

    /** A constant's value in a patch. */
    public double valueIn(int patch) {
        return values[values.length == 1 ? 0 : patch];
    }

    public boolean dependsOnTime() {
        return (dependence & ON_TIME) != 0;
    }

    public boolean dependsOnState() {
        return (dependence & ON_STATE) != 0;
    }

    public boolean dependsOnNoise() {
        return (dependence & ON_NOISE) != 0;
    }

    boolean dependsOnPatch() {
        return (dependence & ON_PATCH) != 0;
    }

    /** Whether it can differ between replicates. */
    boolean inLanes() {
        return (dependence & (ON_STATE | ON_NOISE)) != 0;
    }

    /** Whether it can differ between replicates, and is no plain variable or source of noise. */
    boolean isComputed() {
        return inLanes() && operands.length > 0;
    }

    /** These terms and all that they are made of, each once, with every operand before its use. */
    static List<Term> closure(Collection<Term> roots) {
        BitSet seen = new BitSet();
        List<Term> found = new ArrayList<>();
        for (Term root : roots) {
            root.addIfNew(seen, found);
        }
        for (int k = 0; k < found.size(); k++) {
            for (Term operand : found.get(k).operands) {
                operand.addIfNew(seen, found);
            }
        }
        return inOrder(found, seen.toLongArray());
    }

    private void addIfNew(BitSet seen, List<Term> found) {
        if (!seen.get(id)) {
            seen.set(id);
            found.add(this);
        }
    }

    /** The ids are given as bits. A term's place is the number of bits below its own, which is quicker to count than to sort by. */
    private static List<Term> inOrder(List<Term> terms, long[] ids) {
        int[] before = new int[ids.length];
        for (int word = 1; word < ids.length; word++) {
            before[word] = before[word - 1] + Long.bitCount(ids[word - 1]);
        }
        Term[] ordered = new Term[terms.size()];
        for (Term term : terms) {
            int word = term.id / Long.SIZE;
            ordered[before[word] + Long.bitCount(ids[word] & ((1L << term.id % Long.SIZE) - 1))] = term;
        }
        return Arrays.asList(ordered);
    }
}
