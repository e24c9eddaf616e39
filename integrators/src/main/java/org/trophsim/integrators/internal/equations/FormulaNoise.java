package org.trophsim.integrators.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.formula.Derivatives;
import org.trophsim.integrators.internal.formula.Evaluator;
import org.trophsim.integrators.internal.formula.Program;
import org.trophsim.integrators.internal.formula.Shapes;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.lanes.Kernel;
import org.trophsim.integrators.internal.lanes.Lanes;
import org.trophsim.integrators.internal.noise.Correlation;
import org.trophsim.integrators.internal.noise.NamedNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.noise.Scaling;

/**
 * Works out what named sources of noise do to formulas. A source that only scales with a variable, as most do, is turned into
 * one of the built-in kinds, for which the methods have exact steps.
 */
public final class FormulaNoise implements NamedNoise.Response {
    private final PatchFormulas formulas;
    private final Supplier<Program> effect;
    private final Map<Integer, Supplier<Program>> gains = new HashMap<>();
    private final boolean linear;

    /**
     * Formulas with their noise.
     *
     * @param formulas without the sources that have become built-in ones
     */
    public record Split(PatchFormulas formulas, List<NoiseSource> builtIn, Optional<NamedNoise> named) {}

    private FormulaNoise(PatchFormulas formulas, Collection<Integer> sources) {
        this.formulas = formulas;
        Terms terms = formulas.terms();
        List<Term> rates = formulas.rates();
        effect = formulas.lazily(() -> {
            List<Term> quiet = terms.withoutNoise(rates, source -> true);
            return new Program(
                    IntStream.range(0, rates.size())
                            .mapToObj(s -> terms.minus(rates.get(s), quiet.get(s)))
                            .toList(),
                    formulas.patches());
        });
        sources.forEach(source ->
                gains.put(source, formulas.lazily(() -> new Program(gainsOf(formulas, source), formulas.patches()))));
        linear = sources.stream()
                .allMatch(source -> Shapes.areLinearIn(rates, source)
                        && gainsOf(formulas, source).stream().noneMatch(Term::dependsOnNoise));
    }

    /**
     * Each source is given with the patches as its components.
     *
     * @param keepColours whether every coloured source stays a named one, because something other than the drift reads its values
     */
    public static Split split(PatchFormulas formulas, List<NoiseSource> sources, boolean keepColours) {
        List<NoiseSource> builtIn = new ArrayList<>();
        Map<Integer, NoiseSource> general = new LinkedHashMap<>();
        for (int k = 0; k < sources.size(); k++) {
            int number = k;
            NoiseSource source = sources.get(k);
            boolean used = !formulas.terms()
                    .withoutNoise(formulas.rates(), other -> other == number)
                    .equals(formulas.rates());
            boolean kept = keepColours && source.coloured();
            if ((used || kept) && Arrays.stream(source.sigma()).anyMatch(sigma -> sigma > 0)) {
                int[] rows = Arrays.stream(source.components())
                        .map(patch -> patch * sources.size() + number)
                        .toArray();
                asBuiltIn(formulas, number, source)
                        .filter(converted -> !kept)
                        .ifPresentOrElse(
                                builtIn::add,
                                () -> general.put(
                                        number,
                                        new NoiseSource(
                                                Scaling.ADDITIVE,
                                                rows,
                                                source.sigma(),
                                                source.correlation(),
                                                source.timescale())));
            }
        }
        PatchFormulas rest = new PatchFormulas(
                formulas.terms(),
                formulas.terms().withoutNoise(formulas.rates(), source -> !general.containsKey(source)),
                formulas.dispersalRates(),
                formulas.signed(),
                formulas.patches(),
                sources.size());
        return new Split(
                rest,
                builtIn,
                general.isEmpty()
                        ? Optional.empty()
                        : Optional.of(new NamedNoise(
                                List.copyOf(general.values()),
                                formulas.patches(),
                                sources.size(),
                                new FormulaNoise(rest, general.keySet()))));
    }

    private static List<Term> gainsOf(PatchFormulas formulas, int source) {
        return Derivatives.byNoise(formulas.terms(), formulas.rates()).stream()
                .map(slopes -> slopes.getOrDefault(source, formulas.terms().number(0)))
                .toList();
    }

    /** The source as sigma x^z, if it enters each variable's rate so, with the same z in all. */
    private static Optional<NoiseSource> asBuiltIn(PatchFormulas formulas, int number, NoiseSource source) {
        List<Term> gains = gainsOf(formulas, number);
        int[] touched = IntStream.range(0, gains.size())
                .filter(s -> !gains.get(s).is(0))
                .toArray();
        List<Shapes.Monomial> forms = Arrays.stream(touched)
                .mapToObj(s -> Shapes.monomial(formulas.terms(), gains.get(s), s))
                .flatMap(Optional::stream)
                .toList();
        if (touched.length == 0 || forms.size() < touched.length || !Shapes.areLinearIn(formulas.rates(), number)) {
            return Optional.empty();
        }
        Set<Optional<Scaling>> scalings = IntStream.range(0, touched.length)
                .mapToObj(k -> scaling(forms.get(k).power(), formulas.signed()[touched[k]], source.coloured()))
                .collect(Collectors.toSet());
        int count = source.components().length * touched.length;
        int[] components = IntStream.range(0, count)
                .map(k -> source.components()[k / touched.length] * gains.size() + touched[k % touched.length])
                .toArray();
        double[] sigma = IntStream.range(0, count)
                .mapToDouble(k -> source.sigma()[k / touched.length]
                        * forms.get(k % touched.length).factor().valueIn(source.components()[k / touched.length]))
                .toArray();
        boolean simple = touched.length == 1
                && (!source.correlated() || Arrays.stream(sigma).allMatch(value -> value >= 0));
        Correlation correlation = simple
                ? source.correlation()
                : new Correlation.Shared(
                        source.correlation(),
                        touched.length,
                        Arrays.stream(sigma).map(value -> value < 0 ? -1 : 1).toArray());
        return scalings.iterator()
                .next()
                .filter(scaling -> scalings.size() == 1 && Arrays.stream(sigma).allMatch(Double::isFinite))
                .map(scaling -> new NoiseSource(
                        scaling,
                        components,
                        Arrays.stream(sigma).map(Math::abs).toArray(),
                        correlation,
                        source.timescale()));
    }

    /** A built-in source stops acting at zero, where a coloured term that is added to a rate would still lift the population. */
    private static Optional<Scaling> scaling(double power, boolean signed, boolean coloured) {
        if (signed) {
            return Optional.of(Scaling.ADDITIVE).filter(scaling -> power == 0);
        }
        if (power == 1 || power == 0.5) {
            return Optional.of(power == 1 ? Scaling.LINEAR : Scaling.ROOT);
        }
        return Optional.of(Scaling.CONSTANT).filter(scaling -> power == 0 && !coloured);
    }

    @Override
    public NamedNoise.Field effect(Kernel kernel, Lanes values) {
        return field(effect.get(), kernel, values);
    }

    @Override
    public NamedNoise.Field gain(int source, Kernel kernel, Lanes values) {
        return field(Objects.requireNonNull(gains.get(source)).get(), kernel, values);
    }

    private NamedNoise.Field field(Program program, Kernel kernel, Lanes values) {
        Evaluator evaluator = formulas.onLanes(program, kernel, values, new double[0]);
        return (time, x, result) -> evaluator.evaluate(time, x.data(), result.data());
    }

    @Override
    public boolean linear() {
        return linear;
    }
}
