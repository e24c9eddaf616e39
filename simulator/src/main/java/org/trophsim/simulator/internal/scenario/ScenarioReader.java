package org.trophsim.simulator.internal.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.ode.Tolerances;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.language.Parser;
import org.trophsim.simulator.internal.method.IntegrationMethod;
import org.trophsim.simulator.internal.method.Methods;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads the top level of a scenario. */
final class ScenarioReader {
    private static final double DEFAULT_BIAS = 0.01;

    private static final String INTERIOR = "interior";
    private static final String ATTRACTOR = "attractor";

    private ScenarioReader() {}

    static Scenario read(ScenarioSource source) {
        DataFiles files = new DataFiles(source::dataFile);
        return files.reading(() -> read(source, files));
    }

    private static Scenario read(ScenarioSource source, DataFiles files) {
        Parameters parameters = new Parameters(source.document(), files);
        Setting root = parameters
                .root()
                .allow(
                        "parameters",
                        "model",
                        "landscape",
                        "dispersal",
                        "noise",
                        "events",
                        "start",
                        "integrator",
                        "time",
                        "tolerances",
                        "extinction",
                        "replicates",
                        "record",
                        "theory",
                        "seed",
                        "sweep");
        Setting time = root.at("time").allow("end", "step", "record-every", "burn-in");
        OptionalDouble end = optional(time.at("end"));
        double burnIn = time.at("burn-in").or(0).nonNegative();
        if (burnIn > end.orElse(Double.POSITIVE_INFINITY)) {
            throw time.at("burn-in").error("is after time.end", "Lower it, or raise time.end, which counts from zero.");
        }
        Setting extinction = root.at("extinction").allow("threshold");
        OptionalDouble threshold = extinction.given()
                ? OptionalDouble.of(extinction.at("threshold").required("1e-9").nonNegative())
                : OptionalDouble.empty();
        // A threshold can be timed only if biomass near it is resolved.
        double absolute = threshold.orElse(0) > 0
                ? Math.max(1e-300, Math.min(Tolerances.DEFAULT.absolute(), 1e-6 * threshold.orElse(0)))
                : Tolerances.DEFAULT.absolute();
        Setting accuracy = root.at("tolerances").allow("relative", "absolute", "bias");
        Tolerances tolerances = new Tolerances(
                accuracy.at("relative")
                        .or(Tolerances.DEFAULT.relative())
                        .number(v -> v >= 1e-15 && v <= 0.1, "between 1e-15 and 0.1"),
                accuracy.at("absolute").or(absolute).positive());
        Optional<IntegrationMethod> method = Methods.read(root.at("integrator"));
        int replicates = root.at("replicates").or(1).whole(1, Limits.REPLICATES);

        Metacommunity community = ModelReader.read(source, parameters, files);
        community.labels().species().forEach(species -> parameters.reserve(species, "a species"));
        Diffusion noise = NoiseReader.read(community, parameters, files);
        method.ifPresent(named -> Methods.requireTakes(named, noise, root.at("integrator")));
        EventReader events = new EventReader(community, parameters, end, files);
        Scenario scenario = new Scenario(
                source,
                community,
                events.equations(),
                events.lastingPresses(noise),
                events.lastingForces(),
                noise,
                events.pressed(noise),
                events.events(),
                start(root.at("start"), community, parameters),
                method,
                end,
                optional(time.at("step")),
                optional(time.at("record-every")),
                burnIn,
                tolerances,
                accuracy.at("bias").or(DEFAULT_BIAS).number(v -> v >= 1e-6 && v <= 0.5, "between 1e-6 and 0.5"),
                threshold,
                replicates,
                Recorded.read(root.at("record"), community.labels()),
                root.at("theory")
                        .allow("at")
                        .at("at")
                        .or(ModelReader.usuallyAtAttractor(root.at("model")) ? ATTRACTOR : INTERIOR)
                        .choice(INTERIOR, ATTRACTOR)
                        .equals(ATTRACTOR),
                files);
        root.at("seed").or(0).seed();
        community.parameters().putAll(parameters.finish(end));
        return scenario;
    }

    private static OptionalDouble optional(Setting setting) {
        return setting.given() ? OptionalDouble.of(setting.positive()) : OptionalDouble.empty();
    }

    /** Null for the equilibrium. */
    private static double @Nullable [] start(Setting start, Metacommunity community, Parameters parameters) {
        OptionalDouble usual = community.usualStart();
        if (!start.given() && usual.isEmpty()) {
            return null;
        }
        boolean word = start.isFormula() && Parser.isName(start.text());
        if (word
                && (start.text().equalsIgnoreCase("equilibrium")
                        || parameters.names().isEmpty())) {
            start.choice("equilibrium");
            return null;
        }
        Labels labels = community.labels();
        Selection all = Selection.all(labels);
        IntPredicate signed = community.equations()::signed;
        if (!start.isList() || start.items().stream().noneMatch(item -> item.isList() || item.isMap())) {
            return new SelectedValues(all, parameters).biomass(start, usual, signed);
        }
        List<Setting> patches = start.items();
        if (patches.size() != labels.patchCount()) {
            throw start.error(
                    "has " + Words.count(patches.size(), "list") + " for "
                            + Words.count(labels.patchCount(), "patch", "patches"),
                    "Give one list per patch, or one list for all.");
        }
        return IntStream.range(0, patches.size())
                .mapToObj(patch -> new SelectedValues(
                                new Selection(labels, all.species(), new int[] {patch}), parameters)
                        .biomass(patches.get(patch), usual, signed))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
