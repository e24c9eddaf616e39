package org.trophsim.simulator.internal.language;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.formula.Operation;
import org.trophsim.integrators.internal.formula.Shapes;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** A block of equations, read and expanded into a rate for each variable. It is also the scope of the names that it defines. */
public final class EquationBlock implements Scope {
    private final Scope parameters;
    private final Terms terms;
    private final boolean countsIndividuals;
    private final Map<String, Symbol> symbols = new LinkedHashMap<>();

    /** What each name of the block is, and where it was defined, for the error if it is defined again. */
    private final Map<String, String> meanings = new HashMap<>();

    private final Set<Term> white = new HashSet<>();
    private final Set<String> used = new HashSet<>();
    private final Expander expander;
    private final Variables variables;
    private final WrittenProcesses processes = new WrittenProcesses();
    private final List<Term> rates;

    /** A named source of noise. */
    public record NoiseName(String name, boolean white) {}

    /**
     * The sources of noise are numbered in the order given.
     *
     * @param countsIndividuals whether the processes are events among individuals
     */
    public EquationBlock(Setting model, Scope parameters, List<NoiseName> noise, boolean countsIndividuals) {
        this.countsIndividuals = countsIndividuals;
        this.parameters = parameters;
        terms = parameters.terms();
        expander = new Expander(this);
        Setting equations = model.at("equations").required("\"x' = x * (1 - x)\"");
        List<Statement> statements = equations.items().stream()
                .flatMap(item -> Parser.statements(Source.of(item)).stream())
                .toList();
        variables = new Variables(statements, model.at("variables"), parameters);
        if (variables.names().isEmpty()) {
            throw equations.error(
                    "has no variable", "Give one a rate, as in x' = x * (1 - x), or put it in a process.");
        }
        for (int source = 0; source < noise.size(); source++) {
            symbols.put(noise.get(source).name(), Symbol.of(terms.noise(source)));
            meanings.put(noise.get(source).name(), "a source of noise");
            parameters.reserve(noise.get(source).name(), "a source of noise");
            if (noise.get(source).white()) {
                white.add(terms.noise(source));
            }
        }
        variables.define(terms, (name, symbol, place) -> {
            claim(name, "a variable", place);
            symbols.put(name, symbol);
        });
        defineHelpers(statements);
        rates = rates(statements);
    }

    private void claim(String name, String meaning, Source.Span place) {
        String earlier = parameters.names().contains(name)
                ? "a parameter"
                : name.equals("t") || name.equals("pi")
                        ? "a word of the language"
                        : meanings.putIfAbsent(name, meaning + ", at " + place.place());
        if (earlier != null) {
            throw place.error(
                    Words.quote(name) + " is defined twice: it is also " + earlier,
                    "Rename one of the two, or remove one.");
        }
        parameters.reserve(name, meaning);
    }

    private void defineHelpers(List<Statement> statements) {
        Map<String, Statement.Helper> helpers = new LinkedHashMap<>();
        for (Statement statement : statements) {
            if (statement instanceof Statement.Helper helper) {
                claim(helper.name().name(), "a helper", helper.name().span());
                helpers.put(helper.name().name(), helper);
            }
        }
        for (Statement.Helper helper : HelperOrder.of(helpers)) {
            List<Formula.Name> free = Indices.free(List.of(helper.name()));
            if (free.size() != helper.name().parts().size()) {
                throw helper.name()
                        .span()
                        .error(
                                "a helper's indices must be different letters",
                                "Write it like F[i, j] = ..., and choose between cases with if.");
            }
            List<Integer> sizes = sizesOf(free, List.of(helper.formula()));
            List<Term> elements = new ArrayList<>();
            expander.forEach(free, sizes, () -> elements.add(expander.expand(helper.formula())));
            symbols.put(helper.name().name(), Symbol.of(sizes, elements));
        }
    }

    private List<Integer> sizesOf(List<Formula.Name> free, List<Formula> formulas) {
        return free.stream().map(index -> Indices.size(index, formulas, this)).toList();
    }

    private List<Term> rates(List<Statement> statements) {
        Map<Term, Integer> numbers =
                IntStream.range(0, variables.names().size()).boxed().collect(Collectors.toMap(terms::state, s -> s));
        List<List<Term>> parts = Stream.<List<Term>>generate(ArrayList::new)
                .limit(numbers.size())
                .toList();
        Map<Integer, Statement> definedBy = new HashMap<>();
        for (Statement statement : statements) {
            List<Formula.Name> targets = Variables.targets(statement);
            if (targets.isEmpty()) {
                continue;
            }
            targets.forEach(target -> Expander.symbolOf(target, this));
            List<Formula.Name> free = Indices.free(targets);
            List<Integer> sizes = sizesOf(
                    free,
                    Stream.concat(targets.stream(), Stream.of(statement.formula()))
                            .toList());
            String remedy = remedyForMissingMember(statement, sizes);
            expander.forEach(free, sizes, () -> {
                Term rate = expander.expand(statement.formula());
                // A variable on both sides of a process changes by the difference, so a catalyst does not change at
                // all.
                Map<Integer, Double> changes = new LinkedHashMap<>();
                for (int k = 0; k < targets.size(); k++) {
                    // A process that never happens may name a member that does not exist, as at the end of a chain.
                    if (statement instanceof Statement.Process && rate.is(0) && expander.isBeyondEnds(targets.get(k))) {
                        continue;
                    }
                    int variable = Objects.requireNonNull(numbers.get(expander.element(targets.get(k), remedy)));
                    requireOneDefinition(
                            definedBy.put(variable, statement),
                            statement,
                            variables.names().get(variable),
                            targets.get(k));
                    changes.merge(
                            variable,
                            statement instanceof Statement.Process process
                                    ? process.changes().get(k).amount()
                                    : 1.0,
                            Double::sum);
                }
                processes.add(statement, rate, changes);
                Term flow = countsIndividuals ? neverOverdrawing(rate, changes) : rate;
                changes.forEach((variable, amount) -> parts.get(variable).add(terms.times(terms.number(amount), flow)));
            });
        }
        variables
                .groups()
                .forEach((group, members) -> members.stream()
                        .filter(member -> parts.get(member).isEmpty())
                        .findFirst()
                        .ifPresent(member -> {
                            throw variables
                                    .placeOf(group)
                                    .error(
                                            variables.names().get(member) + " has no equation",
                                            "Give every member one, as with " + group + "[i]' = ...");
                        }));
        return parts.stream().map(terms::sum).toList();
    }

    /**
     * A rate such as x (x - 1) is negative between whole numbers, where the diffusion approximation can go. It stops at zero if
     * running the process backwards could take from a product that is not there.
     */
    private Term neverOverdrawing(Term rate, Map<Integer, Double> changes) {
        int[] products = changes.entrySet().stream()
                .filter(change -> change.getValue() > 0)
                .mapToInt(Map.Entry::getKey)
                .toArray();
        return !white.contains(rate) && Shapes.mayBeNegativeWithout(rate, products)
                ? terms.of(Operation.MAX, terms.number(0), rate)
                : rate;
    }

    /** The advice for a statement that changes a member beyond the ends of its group. */
    private static String remedyForMissingMember(Statement statement, List<Integer> sizes) {
        if (sizes.isEmpty()) {
            return "An index counts from 1, up to the size of the group.";
        }
        return statement instanceof Statement.Process
                ? "Make the rate zero where the member is missing, as in `N[i] -> N[i + 1]; if(i < " + sizes.get(0)
                        + ", g * N[i], 0)`."
                : "Write the line for N[i]', and guard a neighbour that may be missing, as in if(i > 1, N[i - 1], 0).";
    }

    private static void requireOneDefinition(
            @Nullable Statement earlier, Statement statement, String variable, Formula.Name written) {
        if (earlier != null && (earlier instanceof Statement.Rate || statement instanceof Statement.Rate)) {
            throw written.span()
                    .error(
                            variable + " is defined twice: also at "
                                    + Variables.targets(earlier).get(0).span().place(),
                            "Give a variable either one line with a prime, or processes.");
        }
    }

    public Variables variables() {
        return variables;
    }

    /** Each variable's rate of change. */
    public List<Term> rates() {
        return rates;
    }

    /** The processes as events among individuals. It throws if the equations cannot be read so. */
    public List<Jump> jumps() {
        return processes.amongIndividuals();
    }

    /** Whether any formula so far has used a name. */
    public boolean uses(String name) {
        return used.contains(name);
    }

    @Override
    public Optional<Symbol> find(String name) {
        used.add(name);
        return Optional.ofNullable(symbols.get(name)).or(() -> parameters.find(name));
    }

    @Override
    public Collection<String> names() {
        return Stream.of(symbols.keySet(), meanings.keySet(), parameters.names())
                .flatMap(Collection::stream)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public Terms terms() {
        return terms;
    }

    @Override
    public Set<Term> whiteTerms() {
        return white;
    }
}
