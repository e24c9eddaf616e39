package org.trophsim.integrators.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Answers questions about the form of terms, on which the choice of a numerical method depends. */
public final class Shapes {
    private static final int[] NO_VARIABLES = {};

    private Shapes() {}

    /** A constant times a power of one variable. The power of a plain constant is zero. */
    public record Monomial(Term factor, double power) {}

    /** How deep a monomial is looked for. Those that people write are a few operations long. */
    private static final int DEEPEST_MONOMIAL = 12;

    /** The term as a monomial in a variable, if it is written as one. */
    public static Optional<Monomial> monomial(Terms terms, Term term, int variable) {
        return monomial(terms, term, variable, DEEPEST_MONOMIAL);
    }

    private static Optional<Monomial> monomial(Terms terms, Term term, int variable, int depth) {
        if (term.isConstant() || term.equals(terms.state(variable))) {
            return Optional.of(term.isConstant() ? new Monomial(term, 0) : new Monomial(terms.number(1), 1));
        }
        if (depth == 0 || term.operands.length == 0 || term.operands.length > 2) {
            return Optional.empty();
        }
        return monomial(terms, term.operands[0], variable, depth - 1)
                .flatMap(a -> monomial(terms, term.operands[term.operands.length - 1], variable, depth - 1)
                        .flatMap(b -> switch (term.operation) {
                            case MULTIPLY ->
                                Optional.of(new Monomial(terms.times(a.factor, b.factor), a.power + b.power));
                            case ADD, SUBTRACT ->
                                Optional.of(new Monomial(terms.of(term.operation, a.factor, b.factor), a.power))
                                        .filter(sum -> a.power == b.power);
                            case NEGATE -> Optional.of(new Monomial(terms.of(Operation.NEGATE, a.factor), a.power));
                            case SQRT -> Optional.of(new Monomial(terms.of(Operation.SQRT, a.factor), a.power / 2));
                            default -> Optional.empty();
                        }));
    }

    /** Whether the terms are linear in one source of noise, apart from a part without it. */
    public static boolean areLinearIn(List<Term> roots, int source) {
        Set<Term> affected = new HashSet<>();
        for (Term term : Term.closure(roots)) {
            List<Boolean> operands =
                    Arrays.stream(term.operands).map(affected::contains).toList();
            if (operands.contains(true) && !staysLinear(term.operation, operands)) {
                return false;
            }
            if (operands.contains(true) || (term.operation == Operation.NOISE && term.index == source)) {
                affected.add(term);
            }
        }
        return true;
    }

    /** Whether an operation is linear in something that the marked operands are linear in. */
    public static boolean staysLinear(Operation operation, List<Boolean> marked) {
        return switch (operation) {
            case ADD, SUBTRACT, NEGATE, LINEAR -> true;
            case MULTIPLY -> !(marked.get(0) && marked.get(1));
            case DIVIDE -> !marked.get(1);
            case IF -> !marked.get(0);
            default -> !marked.contains(true);
        };
    }

    /** Whether any of the terms compares a variable with something, and so may jump as the state moves. */
    public static boolean jumpWithState(List<Term> roots, boolean[] signed) {
        return Term.closure(roots).stream()
                .anyMatch(term -> term.operation.isComparison() && term.dependsOnState() && !isGuard(term, signed));
    }

    /** A test such as "x + y > 0" changes nothing while the populations are there, and nor does a test for NaN. */
    static boolean isGuard(Term term, boolean[] signed) {
        return term.operation.isComparison()
                && (term.operands[1].is(Double.POSITIVE_INFINITY)
                        || (Arrays.stream(term.operands).anyMatch(side -> side.is(0))
                                && Arrays.stream(term.operands)
                                        .anyMatch(side -> isAmount(side, variable -> !signed[variable]))));
    }

    /** Whether a term is made of the allowed variables by sums, products and factors that are not negative. */
    static boolean isAmount(Term term, IntPredicate allowed) {
        return Term.closure(List.of(term)).stream().allMatch(part -> switch (part.operation) {
                    case STATE -> allowed.test(part.index);
                    case CONSTANT -> Arrays.stream(part.values).allMatch(value -> value >= 0);
                    case ADD -> Arrays.stream(part.operands).allMatch(Term::dependsOnState);
                    case MULTIPLY, LINEAR, SQRT -> true;
                    default -> false;
                })
                && term.dependsOnState();
    }

    /** For each rate, whether its form shows that it is zero when the variable of the same number is. */
    public static boolean[] vanishAtZero(List<Term> rates) {
        List<Term> all = Term.closure(rates);
        // For each term, these are the variables that make it zero, in ascending order.
        int[][] zeroWith = new int[all.isEmpty() ? 0 : all.get(all.size() - 1).id + 1][];
        for (Term term : all) {
            zeroWith[term.id] = zeroWith(term, part -> zeroWith[part.id]);
        }
        boolean[] vanish = new boolean[rates.size()];
        for (int s = 0; s < vanish.length; s++) {
            vanish[s] = rates.get(s).is(0) || Arrays.binarySearch(zeroWith[rates.get(s).id], s) >= 0;
        }
        return vanish;
    }

    /** Whether the form of a term leaves it possible that it is negative while one of the given variables is zero. */
    public static boolean mayBeNegativeWithout(Term term, int[] variables) {
        if (variables.length == 0 || isAmount(term, variable -> true)) {
            return false;
        }
        Map<Term, int[]> known = new HashMap<>();
        Function<Term, int[]> of = part -> known.getOrDefault(part, NO_VARIABLES);
        Term.closure(List.of(term)).forEach(part -> known.put(part, zeroWith(part, of)));
        return Arrays.stream(variables).anyMatch(variable -> Arrays.binarySearch(of.apply(term), variable) < 0);
    }

    private static int[] zeroWith(Term term, Function<Term, int[]> known) {
        Term[] operands = term.operands;
        return switch (term.operation) {
            case STATE -> new int[] {term.index};
            case MULTIPLY -> merged(known.apply(operands[0]), known.apply(operands[1]), true);
            case DIVIDE, NEGATE, SQRT, ABS, SIN, TANH -> known.apply(operands[0]);
            case ADD, SUBTRACT, MIN, MAX -> merged(known.apply(operands[0]), known.apply(operands[1]), false);
            case LINEAR -> {
                int[] common = known.apply(operands[1]);
                for (int k = 3; k < operands.length; k += 2) {
                    common = merged(common, known.apply(operands[k]), false);
                }
                yield common;
            }
            default -> NO_VARIABLES;
        };
    }

    /** The numbers that are in either of two ascending lists, or else those that are in both. */
    private static int[] merged(int[] a, int[] b, boolean either) {
        if (a.length == 0 || b.length == 0) {
            return !either ? NO_VARIABLES : a.length == 0 ? b : a;
        }
        int[] kept = new int[a.length + b.length];
        int count = 0;
        for (int i = 0, j = 0; i < a.length || j < b.length; ) {
            int order = i == a.length ? 1 : j == b.length ? -1 : Integer.compare(a[i], b[j]);
            if (either || order == 0) {
                kept[count++] = order <= 0 ? a[i] : b[j];
            }
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }
        return Arrays.copyOf(kept, count);
    }

    /** For each term, the sum of the magnitudes of what it adds up, once its products are multiplied out. */
    public static List<Term> magnitudes(Terms terms, List<Term> roots) {
        Map<Term, Term> sizes = new HashMap<>();
        UnaryOperator<Term> of = term -> sizes.computeIfAbsent(term, plain -> terms.of(Operation.ABS, plain));
        for (Term term : Term.closure(roots)) {
            Term[] operands = term.operands;
            switch (term.operation) {
                case ADD, SUBTRACT -> sizes.put(term, terms.plus(of.apply(operands[0]), of.apply(operands[1])));
                case MULTIPLY -> sizes.put(term, terms.times(of.apply(operands[0]), of.apply(operands[1])));
                case DIVIDE -> sizes.put(term, terms.over(of.apply(operands[0]), terms.of(Operation.ABS, operands[1])));
                case NEGATE -> sizes.put(term, of.apply(operands[0]));
                case IF ->
                    sizes.put(term, terms.of(Operation.IF, operands[0], of.apply(operands[1]), of.apply(operands[2])));
                case LINEAR ->
                    sizes.put(
                            term,
                            terms.sum(IntStream.range(0, operands.length / 2)
                                    .mapToObj(
                                            k -> terms.times(of.apply(operands[2 * k]), of.apply(operands[2 * k + 1])))
                                    .toList()));
                default -> {}
            }
        }
        return roots.stream().map(of).toList();
    }
}
