package org.trophsim.simulator.internal.scenario;

import java.util.List;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.LandscapeReader;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.FoodChain;
import org.trophsim.simulator.internal.models.ForagingWebType;
import org.trophsim.simulator.internal.models.GeneralizedType;
import org.trophsim.simulator.internal.models.InteractionMatrix;
import org.trophsim.simulator.internal.models.ModelContext;
import org.trophsim.simulator.internal.models.ModelType;
import org.trophsim.simulator.internal.models.PerPatchModel;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.model.Model;

/** Reads {@code model}, with the landscape and dispersal that it is built on. */
final class ModelReader {
    /** Every kind of model. */
    private static final List<ModelType> TYPES =
            List.of(new FoodChain(), new InteractionMatrix(), new ForagingWebType(), new GeneralizedType());

    private ModelReader() {}

    static Metacommunity read(ScenarioSource source, DataFiles files) {
        Setting root = source.root();
        Setting model = root.at("model");
        long seed = model.at("seed").or(source.seed()).seed();
        Setting dispersal = root.at("dispersal").allow("rate", "mass-exponent");
        if (dispersal.given()) {
            dispersal.at("rate").required("0.1");
        }
        Landscape landscape = LandscapeReader.read(root.at("landscape"), seed, files);
        ModelContext context = new ModelContext(model, dispersal, landscape, seed, files);
        Model own = source.model();
        if (own != null) {
            model.allow("seed");
            return PerPatchModel.build(
                    own, landscape, context.dispersalRates(own.species().size(), null));
        }
        if (!model.required("{type: food-chain, ea: 1, ma: 1}").at("type").given()) {
            // A misspelt `type` is better reported as an unknown key than as a missing one.
            model.keys().stream().filter(key -> key.matches("(?i)t[ype]{2,4}")).forEach(key -> model.allow("type"));
        }
        return model.at("type")
                .required("food-chain")
                .choice(TYPES, ModelType::key)
                .read(context);
    }
}
