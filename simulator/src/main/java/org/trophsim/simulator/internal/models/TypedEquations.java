package org.trophsim.simulator.internal.models;

import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.language.EquationBlock;
import org.trophsim.simulator.internal.language.Variables;
import org.trophsim.simulator.internal.parameters.PerSpecies;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.yaml.Setting;

/** A model whose equations the scenario states itself; see {@link EquationBlock}. */
public final class TypedEquations implements ModelType {
    public static final Dataset.Text TEXT = new Dataset.Text("model/equations");

    /** Finds whatever may compare two numbers, or test one for zero. */
    private static final Pattern COMPARISON = Pattern.compile("<|(?<!-)>|[=!]=|\\b(if|and|or)\\b");

    @Override
    public String key() {
        return "equations";
    }

    @Override
    public boolean usuallyAtAttractor() {
        return true;
    }

    @Override
    public boolean usesNamedNoise() {
        return true;
    }

    @Override
    public Metacommunity read(ModelContext context) {
        Setting model = context.model().allow("type", "equations", "variables", "seed");
        context.dispersal().allow("rate");
        Setting declared = model.at("variables");
        declared.keys().stream()
                .map(group -> declared.at(group).at("names"))
                .filter(Setting::given)
                .forEach(names -> context.parameters()
                        .useOrder(names.items().stream().map(Setting::text).toList()));
        declared.keys().stream()
                .filter(group -> declared.at(group).at("size").given()
                        && !declared.at(group).at("names").given())
                .forEach(group -> context.parameters()
                        .useOrder(IntStream.rangeClosed(1, (int) Math.min(
                                        Limits.SPECIES,
                                        declared.at(group).at("size").number()))
                                .mapToObj(member -> group + member)
                                .toList()));
        String text = model.at("equations").items().stream().map(Setting::text).collect(Collectors.joining("\n"));
        // Whole counts land exactly on the level of a comparison. Without one, in the equations or in a rate of
        // dispersal, speed comes first.
        if (context.countsIndividuals()
                && (COMPARISON.matcher(text).find() || context.dispersal().given())) {
            context.parameters().terms().divideExactly();
        }
        EquationBlock block = new EquationBlock(
                model,
                context.parameters(),
                context.namedNoise().entrySet().stream()
                        .map(source -> new EquationBlock.NoiseName(
                                source.getKey(), !source.getValue().coloured()))
                        .toList(),
                context.countsIndividuals());
        FormulaModel.warnOfUnusedNoise(context, block::uses);
        Variables variables = block.variables();
        Labels labels =
                new Labels(variables.names(), context.landscape().names(), variables.groups(), variables.abiotic());
        context.requireRoom(labels.speciesCount());
        // A rate of leaving may be a formula of the state of the patch that is left.
        List<Term> leaving = new PerSpecies(context.parameters(), variables.names(), variables.groups())
                .items(context.dispersal().at("rate"), OptionalDouble.of(0), block).stream()
                        .map(rate -> FormulaModel.dispersalRate(rate, context.landscape()))
                        .toList();
        boolean[] signed = variables.signed();
        ResultLayout stored = new ResultLayout()
                .put(TEXT, text)
                .put(Labels.ABIOTIC, s -> labels.isAbiotic((int) s) ? 1 : 0, labels.speciesCount())
                .put(Labels.SIGNED, s -> signed[(int) s] ? 1 : 0, labels.speciesCount());
        if (context.countsIndividuals() && IntStream.range(0, signed.length).anyMatch(s -> signed[s])) {
            throw declared.error(
                    "has a signed variable, and under individual noise every variable is a count",
                    "Remove `signed`, or the individual noise.");
        }
        return new FormulaModel(
                        labels, block.rates(), signed, leaving, context.countsIndividuals() ? block.jumps() : List.of())
                .build(context, stored, 1);
    }
}
