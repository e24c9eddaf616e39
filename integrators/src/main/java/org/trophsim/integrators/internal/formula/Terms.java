package org.trophsim.integrators.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes terms. A term that exists already is shared, constants are folded, and whatever is multiplied by zero is dropped, which
 * is what makes a Jacobian sparse. Terms are made by one thread at a time.
 */
public final class Terms {
    /** A sum of so many terms becomes one loop. Shorter ones are quicker in straight-line code. */
    private static final int LONG_SUM = 12;

    /** Powers up to this, in steps of a half, become products and a square root. */
    private static final int LARGEST_EXPANDED_POWER = 16;

    private static final Term[] NO_OPERANDS = {};
    private static final double[] NO_VALUES = {};

    private record Key(
            Operation operation,
            Term[] operands,
            int index,
            double[] values,
            @Nullable Series series) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    && operation == key.operation
                    && index == key.index
                    && Arrays.equals(operands, key.operands)
                    && Arrays.equals(values, key.values)
                    && Objects.equals(series, key.series);
        }

        @Override
        public int hashCode() {
            int hash = 31 * (31 * operation.name().hashCode() + index) + Arrays.hashCode(values);
            for (Term operand : operands) {
                hash = 0x9e3779b1 * hash + operand.id;
            }
            return hash;
        }
    }

    private final Map<Key, Term> made = new HashMap<>();
    private final LongConsumer growing;
    private long size;
    private boolean dividesExactly;

    /** The listener hears the size after each new term, as the count of terms, operands and values, and may refuse it by throwing. */
    public Terms(LongConsumer growing) {
        this.growing = growing;
    }

    /** From now on a division stays one. With whole counts, x / 49 must be exactly 1 at 49, which x times 1/49 is not. */
    public void divideExactly() {
        dividesExactly = true;
    }

    private Term make(Operation operation, Term[] operands, int index, double[] values, @Nullable Series series) {
        Key key = new Key(operation, operands, index, values, series);
        Term term = made.get(key);
        if (term == null) {
            // An operand or a value in a long list takes about a thirtieth of the memory of a term.
            size += 1 + (operands.length + values.length) / 30;
            growing.accept(size);
            term = new Term(made.size(), operation, operands, index, values, series);
            made.put(key, term);
        }
        return term;
    }

    private Term make(Operation operation, Term... operands) {
        return make(operation, operands, 0, NO_VALUES, null);
    }

    public Term number(double value) {
        return make(Operation.CONSTANT, NO_OPERANDS, 0, new double[] {value + 0.0}, null);
    }

    /** A constant with a value for each patch. */
    public Term byPatch(double[] values) {
        boolean alike = Arrays.stream(values).allMatch(value -> Double.compare(value, values[0]) == 0);
        return alike ? number(values[0]) : make(Operation.CONSTANT, NO_OPERANDS, 0, values, null);
    }

    public Term time() {
        return make(Operation.TIME);
    }

    public Term step() {
        return make(Operation.STEP);
    }

    public Term state(int variable) {
        return make(Operation.STATE, NO_OPERANDS, variable, NO_VALUES, null);
    }

    public Term noise(int source) {
        return make(Operation.NOISE, NO_OPERANDS, source, NO_VALUES, null);
    }

    public Term series(Series series) {
        return make(Operation.SERIES, new Term[] {time()}, 0, NO_VALUES, series);
    }

    Term slopeOf(Term series) {
        return make(Operation.SERIES_SLOPE, series.operands, 0, NO_VALUES, series.series);
    }

    public Term plus(Term a, Term b) {
        return of(Operation.ADD, a, b);
    }

    public Term minus(Term a, Term b) {
        return of(Operation.SUBTRACT, a, b);
    }

    public Term times(Term a, Term b) {
        return of(Operation.MULTIPLY, a, b);
    }

    public Term over(Term a, Term b) {
        return of(Operation.DIVIDE, a, b);
    }

    /** The result where the tested term is a number, and NaN where it is not. A comparison would otherwise hide the NaN. */
    public Term ifDefined(Term tested, Term result) {
        return tested.mayBeUndefined()
                ? of(
                        Operation.IF,
                        of(Operation.LESS_OR_EQUAL, tested, number(Double.POSITIVE_INFINITY)),
                        result,
                        number(Double.NaN))
                : result;
    }

    /** One where a term is not zero, and zero where it is. */
    public Term truth(Term term) {
        return term.operation.isComparison() ? term : of(Operation.LESS, number(0), of(Operation.ABS, term));
    }

    public Term sum(List<Term> parts) {
        List<Term> varying = new ArrayList<>(parts.size());
        List<Term> others = new ArrayList<>();
        for (Term part : parts) {
            (part.inLanes() ? varying : others).add(part);
        }
        if (varying.size() < LONG_SUM) {
            return inTurn(number(0), parts);
        }
        Term[] operands = new Term[2 * varying.size()];
        for (int k = 0; k < varying.size(); k++) {
            Term part = varying.get(k);
            boolean scaled = part.operation == Operation.MULTIPLY && part.operands[0].isConstant();
            boolean negated = part.operation == Operation.NEGATE;
            operands[2 * k] = scaled ? part.operands[0] : number(negated ? -1 : 1);
            operands[2 * k + 1] = scaled ? part.operands[1] : negated ? part.operands[0] : part;
        }
        return inTurn(make(Operation.LINEAR, operands), others);
    }

    private Term inTurn(Term first, List<Term> added) {
        Term sum = first;
        for (Term part : added) {
            sum = plus(sum, part);
        }
        return sum;
    }

    /** An arithmetic operation on its one, two or three operands. */
    public Term of(Operation operation, Term... operands) {
        boolean constant = true;
        for (Term operand : operands) {
            constant &= operand.isConstant();
        }
        if (constant) {
            return folded(operation, operands);
        }
        Term a = operands[0];
        Term b = operands[operands.length > 1 ? 1 : 0];
        return switch (operation) {
            case ADD -> a.is(0) ? b : b.is(0) ? a : ordered(operation, a, b);
            case SUBTRACT ->
                b.is(0) ? a : a.is(0) ? of(Operation.NEGATE, b) : a.equals(b) ? number(0) : make(operation, a, b);
            case MULTIPLY -> b.isConstant() ? scaled(b, a) : a.isConstant() ? scaled(a, b) : ordered(operation, a, b);
            case DIVIDE -> quotient(a, b);
            case NEGATE ->
                a.operation == Operation.NEGATE
                        ? a.operands[0]
                        : isScaled(a) ? scaled(number(-1), a) : make(operation, a);
            case POWER -> power(a, b);
            case LESS, LESS_OR_EQUAL, EQUAL ->
                a.equals(b) ? number(operation == Operation.LESS ? 0 : 1) : make(operation, a, b);
            case IF ->
                a.is(0)
                        ? operands[2]
                        : a.isNumber() || b.equals(operands[2])
                                ? b
                                : make(operation, a.isConstant() ? a : truth(a), b, operands[2]);
            default -> make(operation, operands);
        };
    }

    private Term folded(Operation operation, Term[] operands) {
        int patches = 1;
        for (Term operand : operands) {
            patches = Math.max(patches, operand.values.length);
        }
        double[] values = new double[patches];
        int last = operands.length - 1;
        for (int p = 0; p < patches; p++) {
            values[p] = operation.apply(
                    operands[0].valueIn(p), operands[Math.min(1, last)].valueIn(p), operands[last].valueIn(p));
        }
        return patches == 1 ? number(values[0]) : byPatch(values);
    }

    /** The operands of a sum or product go in one order, so that a + b and b + a are shared. */
    private Term ordered(Operation operation, Term a, Term b) {
        return a.id <= b.id ? make(operation, a, b) : make(operation, b, a);
    }

    private static boolean isScaled(Term term) {
        return term.operation == Operation.MULTIPLY && term.operands[0].isConstant();
    }

    /** A constant factor always stands first, and two of them become one. */
    private Term scaled(Term factor, Term term) {
        if (factor.is(0) || factor.is(1)) {
            return factor.is(0) ? factor : term;
        }
        if (isScaled(term)) {
            return scaled(times(factor, term.operands[0]), term.operands[1]);
        }
        return factor.is(-1) ? of(Operation.NEGATE, term) : make(Operation.MULTIPLY, factor, term);
    }

    /** Dividing is several times dearer than multiplying. Time is still divided, so that t / 10 is exactly 3 at time 30. */
    private Term quotient(Term a, Term b) {
        if (a.is(0) || b.is(1)) {
            return a;
        }
        boolean invertible = b.isConstant()
                && Arrays.stream(b.values).allMatch(value -> Math.abs(value) > 1e-150 && Math.abs(value) < 1e150);
        if (dividesExactly && b.isConstant()) {
            return make(Operation.DIVIDE, a, b);
        }
        if (invertible && a.inLanes()) {
            return scaled(over(number(1), b), a);
        }
        // In x y / (x + y) the product would underflow long before the result does, so the ratio is taken first.
        boolean product = a.operation == Operation.MULTIPLY && a.operands[1].dependsOnState();
        return product && b.operation != Operation.MULTIPLY && Shapes.isAmount(b, variable -> true)
                ? times(a.operands[0], over(a.operands[1], b))
                : make(Operation.DIVIDE, a, b);
    }

    private Term power(Term base, Term exponent) {
        double halves = exponent.isNumber() ? 2 * exponent.values[0] : Double.NaN;
        if (halves != Math.rint(halves)
                || Math.abs(halves) > 2 * LARGEST_EXPANDED_POWER
                || (!base.inLanes() && halves != 0 && halves != 2)) {
            return make(Operation.POWER, base, exponent);
        }
        int count = (int) Math.abs(halves);
        Term product = count % 2 == 1 ? of(Operation.SQRT, base) : number(1);
        Term square = base;
        for (int rest = count / 2; rest > 0; rest /= 2) {
            product = rest % 2 == 1 ? times(product, square) : product;
            square = rest > 1 ? times(square, square) : square;
        }
        return halves < 0 ? over(number(1), product) : product;
    }

    /** The terms, with the values of some sources of noise set to zero. */
    public List<Term> withoutNoise(List<Term> roots, IntPredicate silenced) {
        return roots.stream().anyMatch(Term::dependsOnNoise)
                ? replacing(
                        roots,
                        leaf -> leaf.operation == Operation.NOISE && silenced.test(leaf.index) ? number(0) : leaf)
                : roots;
    }

    /** The terms, with other terms in place of some of those that have no operands. */
    List<Term> replacing(List<Term> roots, UnaryOperator<Term> forLeaf) {
        Map<Term, Term> replaced = new HashMap<>();
        UnaryOperator<Term> current = term -> replaced.getOrDefault(term, term);
        for (Term term : Term.closure(roots)) {
            if (term.operands.length == 0 && !forLeaf.apply(term).equals(term)) {
                replaced.put(term, forLeaf.apply(term));
            } else if (Arrays.stream(term.operands).anyMatch(replaced::containsKey)) {
                Term[] operands = Arrays.stream(term.operands).map(current).toArray(Term[]::new);
                replaced.put(
                        term,
                        term.operation == Operation.LINEAR
                                ? sum(IntStream.range(0, operands.length / 2)
                                        .mapToObj(k -> times(operands[2 * k], operands[2 * k + 1]))
                                        .toList())
                                : of(term.operation, operands));
            }
        }
        return roots.stream().map(current).toList();
    }
}
