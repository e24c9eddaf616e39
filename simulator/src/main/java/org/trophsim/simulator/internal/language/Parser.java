package org.trophsim.simulator.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** Reads statements and formulas, by recursive descent. */
public final class Parser {
    /** The name under which a unary minus is called. */
    static final String NEGATION = "negation";

    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");
    private static final String LINES =
            "A line is `x' = rate`, `name = formula`, or a process such as `a + b -> 2 b; rate`.";

    private final List<Token> tokens;
    private int next;
    private int depth;

    private Parser(List<Token> tokens) {
        this.tokens = tokens;
    }

    public static Formula formula(Source source) {
        List<List<Token>> statements = Lexer.statements(source);
        if (statements.size() != 1) {
            throw new Source.Span(source, 0, source.text().length())
                    .error("one formula is needed", "Write it like 2 * gamma, on one line.");
        }
        return new Parser(statements.get(0)).lastFormula();
    }

    static List<Statement> statements(Source source) {
        return Lexer.statements(source).stream()
                .map(tokens -> new Parser(tokens).statement())
                .toList();
    }

    public static boolean isName(String text) {
        return text.matches(Lexer.NAME) && !List.of("t", "pi", "and", "or").contains(text);
    }

    private Token peek() {
        return tokens.get(next);
    }

    private boolean take(String sign) {
        boolean there = peek().is(sign);
        next += there ? 1 : 0;
        return there;
    }

    private void expect(String sign, String remedy) {
        if (!take(sign)) {
            throw peek().span().error("'" + sign + "' is needed here", remedy);
        }
    }

    /** From a token up to the last one that was taken. */
    private Source.Span since(Token first) {
        return first.span().through(tokens.get(next - 1).span());
    }

    private Statement statement() {
        if (tokens.stream().anyMatch(token -> token.is("->"))) {
            Token opening = peek();
            List<Statement.Change> changes = new ArrayList<>();
            side(-1, "->", changes);
            side(1, ";", changes);
            return new Statement.Process(changes, lastFormula(), since(opening));
        }
        Token first = peek();
        if (first.kind() != Token.Kind.NAME) {
            boolean continues = first.kind() == Token.Kind.SIGN && "+-*/".contains(first.text());
            throw first.span()
                    .error(
                            "a line cannot start so",
                            continues ? "To go on over two lines, end the first with the operator." : LINES);
        }
        Formula.Name target = name();
        boolean rate = take("'");
        if (peek().is("/") && target.name().matches("d.+")) {
            throw first.span()
                    .error(
                            "a rate of change is written with a prime",
                            "Write " + target.name().substring(1) + "' = ...");
        }
        expect("=", peek().is("[") ? "Put the prime after the index, as in N[i]' = ..." : LINES);
        return rate ? new Statement.Rate(target, lastFormula()) : new Statement.Helper(target, lastFormula());
    }

    /** Reads one side of a process, and the sign after it. */
    private void side(int sign, String after, List<Statement.Change> changes) {
        String remedy = "Write a process as `prey + predator -> 2 predator; rate`. Either side may be empty.";
        boolean nothing = peek().kind() == Token.Kind.NUMBER
                && peek().text().equals("0")
                && tokens.get(next + 1).is(after);
        next += nothing ? 1 : 0;
        for (boolean more = !peek().is(after); more; more = take("+")) {
            double count = peek().kind() == Token.Kind.NUMBER ? literal().value() : 1;
            take("*");
            if (peek().kind() != Token.Kind.NAME) {
                throw peek().span().error("a variable is needed here", remedy);
            }
            changes.add(new Statement.Change(name(), sign * count));
        }
        expect(after, remedy);
    }

    private Formula lastFormula() {
        Formula formula = disjunction();
        Token extra = peek();
        if (extra.kind() != Token.Kind.END) {
            boolean newStatement = tokens.stream().skip(next).anyMatch(token -> token.is("="));
            throw extra.span()
                    .error(
                            extra.kind() == Token.Kind.SIGN && !extra.is("(")
                                    ? Words.quote(extra.text()) + " is out of place"
                                    : "an operator is missing before " + Words.quote(extra.text()),
                            newStatement
                                    ? "Give each equation its own line, under `equations: |`. A line that ends in an operator goes on."
                                    : extra.is(",")
                                            ? "Write decimals with a point, and put a list in [brackets]."
                                            : "Write every product with *, as in 2 * x.");
        }
        return formula;
    }

    private void deeper() {
        if (++depth > Limits.FORMULA_DEPTH) {
            throw peek().span()
                    .error(
                            "the formula nests deeper than the limit of " + Limits.FORMULA_DEPTH + " levels",
                            "Give a part of it a name, on a line of its own.");
        }
    }

    /** Operators of one rank, which bind from the left. Each nests the operands before it one level deeper. */
    private Formula fromTheLeft(Supplier<Formula> operand, String... operators) {
        int outer = depth;
        Token first = peek();
        Formula formula = operand.get();
        while (Arrays.stream(operators).anyMatch(peek()::is)) {
            deeper();
            String operator = tokens.get(next++).text();
            formula = new Formula.Call(operator, List.of(formula, operand.get()), since(first));
        }
        depth = outer;
        return formula;
    }

    private Formula disjunction() {
        return fromTheLeft(() -> fromTheLeft(this::comparison, "and"), "or");
    }

    private boolean atComparison() {
        return peek().kind() == Token.Kind.SIGN && COMPARISONS.contains(peek().text());
    }

    private Formula comparison() {
        Token first = peek();
        Formula left = sum();
        if (!atComparison()) {
            return left;
        }
        String operator = tokens.get(next++).text();
        Formula comparison = new Formula.Call(operator, List.of(left, sum()), since(first));
        if (atComparison()) {
            throw peek().span().error("comparisons cannot be chained", "Write a < b and b < c.");
        }
        return comparison;
    }

    private Formula sum() {
        Token first = peek();
        List<Formula> parts = new ArrayList<>(List.of(product()));
        while (peek().is("+") || peek().is("-")) {
            Token sign = tokens.get(next++);
            Formula part = product();
            parts.add(sign.is("+") ? part : new Formula.Call(NEGATION, List.of(part), since(sign)));
        }
        return parts.size() == 1 ? parts.get(0) : new Formula.Call("+", parts, since(first));
    }

    private Formula product() {
        return fromTheLeft(this::signed, "*", "/");
    }

    /** A power binds tighter than a sign before it, and from the right. */
    private Formula signed() {
        deeper();
        Token first = peek();
        Formula formula;
        if (take("-")) {
            formula = new Formula.Call(NEGATION, List.of(signed()), since(first));
        } else if (take("+")) {
            formula = signed();
        } else {
            Formula base = value();
            formula = take("^") ? new Formula.Call("^", List.of(base, signed()), since(first)) : base;
        }
        depth--;
        return formula;
    }

    private Formula value() {
        Token first = peek();
        if (first.kind() == Token.Kind.NUMBER) {
            return literal();
        }
        if (take("(")) {
            Formula inner = disjunction();
            close(")");
            return inner;
        }
        if (first.kind() != Token.Kind.NAME) {
            throw first.span().error("a number, a name or a bracket is needed here", "Complete the formula.");
        }
        if (!tokens.get(next + 1).is("(")) {
            return name();
        }
        next += 2;
        List<Formula> arguments = list(")");
        if (!first.text().equals("sum")) {
            return new Formula.Call(first.text(), arguments, since(first));
        }
        if (arguments.size() != 2
                || !(arguments.get(0) instanceof Formula.Name index)
                || !index.parts().isEmpty()) {
            throw since(first).error("a sum takes an index and a formula", "Write it like sum(j, A[i, j] * N[j]).");
        }
        return new Formula.Total(index, arguments.get(1), since(first));
    }

    private void close(String bracket) {
        expect(
                bracket,
                peek().is("=")
                        ? "Compare with ==, or close the bracket."
                        : "Put an operator before this, or close the bracket.");
    }

    private Formula.Literal literal() {
        Token token = tokens.get(next++);
        return new Formula.Literal(
                Numbers.parse(token.text())
                        .orElseThrow(() -> token.span()
                                .error("this number is out of range", "Choose units in which it is below 1e100.")),
                token.span());
    }

    private Formula.Name name() {
        Token token = tokens.get(next++);
        List<Formula> indices = take("[") ? list("]") : List.of();
        return new Formula.Name(token.text(), indices, since(token));
    }

    private List<Formula> list(String closing) {
        List<Formula> items = new ArrayList<>();
        do {
            items.add(disjunction());
        } while (take(","));
        close(closing);
        return items;
    }
}
