package org.trophsim.simulator.internal.scenario;

import java.util.List;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.BioenergeticType;
import org.trophsim.simulator.internal.models.FoodChain;
import org.trophsim.simulator.internal.models.ForagingWebType;
import org.trophsim.simulator.internal.models.GeneralizedType;
import org.trophsim.simulator.internal.models.InteractionMatrix;
import org.trophsim.simulator.internal.models.ModelContext;
import org.trophsim.simulator.internal.models.ModelType;
import org.trophsim.simulator.internal.models.PerPatchModel;
import org.trophsim.simulator.internal.models.TypedEquations;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.model.Model;

/** Reads {@code model}, with the landscape and dispersal that it is built on. */
final class ModelReader {
    /** Every kind of model. */
    private static final List<ModelType> TYPES = List.of(
            new FoodChain(),
            new InteractionMatrix(),
            new ForagingWebType(),
            new GeneralizedType(),
            new BioenergeticType(),
            new TypedEquations());

    private ModelReader() {}

    static Metacommunity read(ScenarioSource source, Parameters parameters, DataFiles files) {
        Setting root = parameters.root();
        Setting model = root.at("model");
        Setting dispersal = root.at("dispersal").allow("rate", "mass-exponent");
        if (dispersal.given()) {
            dispersal.at("rate").required("0.1");
        }
        Landscape landscape = parameters.landscape();
        ModelContext context = new ModelContext(
                model,
                dispersal,
                parameters,
                NoiseReader.named(parameters, files),
                NoiseReader.individual(root).isPresent(),
                files);
        Model own = source.model();
        if (own != null) {
            model.allow("seed");
            refuseNamedNoise(context, root);
            return PerPatchModel.build(own, landscape, context.dispersalRates(own.species(), null));
        }
        if (!model.required("{type: food-chain, ea: 1, ma: 1}").at("type").given()) {
            // A misspelt `type` is better reported as an unknown key than as a missing one.
            model.keys().stream().filter(key -> key.matches("(?i)t[ype]{2,4}")).forEach(key -> model.allow("type"));
        }
        ModelType type = model.at("type")
                .required(model.at("equations").given() ? "equations" : "food-chain")
                .choice(TYPES, ModelType::key);
        if (!type.usesNamedNoise()) {
            refuseNamedNoise(context, root);
        }
        return type.read(context);
    }

    /** Whether the theory of a model that has been read is for its attractor, unless the scenario says otherwise. */
    static boolean usuallyAtAttractor(Setting model) {
        return model.at("type").given()
                && model.at("type").choice(TYPES, ModelType::key).usuallyAtAttractor();
    }

    private static void refuseNamedNoise(ModelContext context, Setting root) {
        if (!context.namedNoise().isEmpty()) {
            throw root.at("noise")
                    .error(
                            "has a source with a `name`, which only the formulas of `type: equations` and `bioenergetic` can use",
                            "Give it a `type` in place of its name, such as environmental.");
        }
    }
}
