package org.trophsim.benchmarks;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Equilibrium;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;

/** The models that the benchmarks share. */
final class Models {
    private Models() {}

    /** A model with four levels or fifteen species in a ring of as many patches as give about this many populations. */
    static Scenario of(String name, int populations) {
        String model =
                switch (name) {
                    case "chain" -> "{type: food-chain, ea: 1, ma: 1}";
                    case "web" -> "{type: food-web, web: {species: 15, connectance: 0.16}, foraging: 0.5}";
                    case "generalized" -> "{type: generalized, web: {species: 15, connectance: 0.16}}";
                    default -> throw new IllegalArgumentException("No model is called " + name);
                };
        int patches = Math.max(1, populations / (name.equals("chain") ? 4 : 15));
        return ScenarioSource.parse(
                        name,
                        String.join(
                                "\n",
                                "model: " + model,
                                "landscape: {type: ring, patches: " + patches + "}",
                                "dispersal: {rate: " + (name.equals("web") ? 0.5 : 1) + "}",
                                "noise: [{type: demographic, sigma: 1e-3}]",
                                "seed: 2"),
                        Path.of(""),
                        null)
                .read();
    }

    /** A case such as "chain-8". */
    static Scenario named(String name) {
        return of(name.substring(0, name.indexOf('-')), Integer.parseInt(name.substring(name.indexOf('-') + 1)));
    }

    static double[] equilibrium(Scenario scenario) {
        return Equilibrium.of(scenario.community()).biomass();
    }

    /** A start some way from the equilibrium. */
    static double[] disturbed(Scenario scenario) {
        double[] x = equilibrium(scenario);
        return IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] * (1 + 0.5 * Math.sin(i + 1.0)))
                .toArray();
    }
}
