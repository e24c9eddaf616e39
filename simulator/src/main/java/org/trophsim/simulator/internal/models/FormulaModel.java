package org.trophsim.simulator.internal.models;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.equations.Dispersal;
import org.trophsim.integrators.internal.equations.FormulaEquations;
import org.trophsim.integrators.internal.equations.FormulaNoise;
import org.trophsim.integrators.internal.equations.PatchFormulas;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.integrators.internal.process.Processes;
import org.trophsim.integrators.internal.process.Routes;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.community.ModelDatasets;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.parameters.PerSpecies;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * Rates of change that are stated as terms, for one patch. The Jacobian, the noise and the code for the kernels follow from them.
 *
 * @param leaving each variable's rate of leaving along a link of weight one
 * @param jumps the processes that make up the rates, if they are to happen at random; otherwise empty
 */
record FormulaModel(Labels labels, List<Term> rates, boolean[] signed, List<Term> leaving, List<Jump> jumps) {

    /** Refuses a rate of dispersal that is negative or noisy. */
    static Term dispersalRate(PerSpecies.Item rate, Landscape landscape) {
        if (rate.term().dependsOnNoise()) {
            throw rate.setting()
                    .error(
                            "depends on a source of noise, which only the model's own rates may use",
                            "Leave the noise out of this formula.");
        }
        return rate.checked(landscape.size(), Setting::nonNegative);
    }

    static void warnOfUnusedNoise(ModelContext context, Predicate<String> used) {
        context.namedNoise().keySet().stream()
                .filter(used.negate())
                .forEach(
                        name -> context.files()
                                .warn(
                                        "The noise " + name
                                                + " has no effect, since no equation uses it. Put its name in a formula, or give it a `type` in place of its `name`."));
    }

    /**
     * Puts the model on the landscape.
     *
     * @param stored what the file records of the model, to which the common datasets are added
     * @param guess the value from which every variable's equilibrium is searched for
     */
    Metacommunity build(ModelContext context, ResultLayout stored, double guess) {
        Landscape landscape = context.landscape();
        boolean constant = leaving.stream().allMatch(Term::isNumber);
        double[] perLink = leaving.stream()
                .mapToDouble(rate -> rate.isNumber() && (constant || rate.is(0)) ? rate.valueIn(0) : 1)
                .toArray();
        FormulaNoise.Split split = FormulaNoise.split(
                new PatchFormulas(
                        context.parameters().terms(),
                        rates,
                        constant ? List.of() : leaving,
                        signed,
                        landscape.size(),
                        context.namedNoise().size()),
                List.copyOf(context.namedNoise().values()),
                !jumps.isEmpty());
        FormulaEquations equations = new FormulaEquations(split.formulas(), Metacommunity.perLink(landscape, perLink));
        Limits.requireCoefficients(equations.coefficients() / 4);
        stored.put(Labels.GROUP, labels.groupOfEach())
                .put(ModelDatasets.DISPERSAL_RATE, constant ? perLink : new double[0]);
        landscape.store(stored);
        return new Metacommunity(
                labels,
                equations,
                stored,
                () -> DoubleStream.generate(() -> guess)
                        .limit(labels.populations())
                        .toArray(),
                false,
                x -> equations.localFlux(0, x),
                new Diffusion(
                        labels.populations(),
                        split.builtIn(),
                        split.named(),
                        jumps.isEmpty()
                                ? Optional.empty()
                                : Optional.of(new IndividualNoise(processes(split, equations.dispersal()), 1))),
                OptionalDouble.empty());
    }

    /** The model's own processes, and a move for each species that disperses. */
    private Processes processes(FormulaNoise.Split split, Dispersal dispersal) {
        PatchFormulas formulas = split.formulas();
        Terms terms = formulas.terms();
        // White noise adds to the drift. It cannot make events more or less frequent.
        Set<Integer> coloured = split.named().stream()
                .flatMap(noise ->
                        noise.sources().stream().filter(NoiseSource::coloured).map(noise::rowOf))
                .collect(Collectors.toSet());
        List<Term> quiet =
                terms.withoutNoise(jumps.stream().map(Jump::rate).toList(), source -> !coloured.contains(source));
        List<Jump> moves = new ArrayList<>();
        for (int s = 0; s < formulas.variables(); s++) {
            int species = s;
            Term outflow = terms.byPatch(IntStream.range(0, formulas.patches())
                    .mapToDouble(patch -> dispersal.outflow(labels.index(patch, species)))
                    .toArray());
            Term perHead = formulas.dispersalRates().isEmpty() ? outflow : terms.times(outflow, leaving.get(s));
            moves.add(Jump.of(
                    "the dispersal of " + labels.species().get(s), terms.times(perHead, terms.state(s)), s, -1));
        }
        return new Processes(
                terms,
                IntStream.range(0, jumps.size())
                        .mapToObj(k -> jumps.get(k).at(quiet.get(k)))
                        .toList(),
                moves,
                new Routes(dispersal.rates()),
                new Processes.Shape(formulas.patches(), formulas.variables(), formulas.sources()));
    }
}
