package org.trophsim.validation.internal;

import java.nio.file.Path;
import org.trophsim.simulator.internal.scenario.Scenario;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.model.Model;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.ValidationContext;
import org.trophsim.validation.internal.theory.Analysis;

/** Scenarios written in a test. */
public final class Cases {
    public static final String CHAIN = """
            model: {type: food-chain, ea: 1, ma: 1}
            landscape: {type: complete, patches: 2}
            dispersal: {rate: 1}
            noise: [{type: demographic, sigma: 1e-3}]
            seed: 1
            """;

    private Cases() {}

    public static Scenario read(String yaml, Model model, String... overrides) {
        ScenarioSource source = ScenarioSource.parse("test.yaml", yaml, Path.of(""), model);
        for (String assignment : overrides) {
            source = source.override(assignment);
        }
        return source.read();
    }

    public static Scenario chain(String... overrides) {
        return read(CHAIN, null, overrides);
    }

    public static Outcome validate(Scenario scenario) {
        return Outcome.of(Analysis.of(scenario), ValidationContext.Standard.DEFAULT, Execution.standard());
    }
}
