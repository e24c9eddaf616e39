package org.trophsim.simulator.internal.scenario;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.form.LotkaVolterra;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.integrators.internal.linalg.SparseMatrix;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.GrowthReader;
import org.trophsim.simulator.internal.input.LandscapeReader;
import org.trophsim.simulator.internal.input.Matrices;
import org.trophsim.simulator.internal.input.Names;
import org.trophsim.simulator.internal.input.SpeciesList;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.FoodChain;
import org.trophsim.simulator.internal.models.PerPatchModel;
import org.trophsim.simulator.internal.table.SquareMatrix;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.yaml.Setting;
import org.trophsim.simulator.model.Model;

/** Reads {@code model}, with the landscape and dispersal that it is built on. */
final class ModelReader {
    private final Setting model;
    private final Setting dispersal;
    private final Landscape landscape;
    private final DataFiles files;

    private ModelReader(Setting model, Setting dispersal, Landscape landscape, DataFiles files) {
        this.model = model;
        this.dispersal = dispersal;
        this.landscape = landscape;
        this.files = files;
    }

    static Metacommunity read(ScenarioSource source, DataFiles files) {
        Setting root = source.root();
        Setting model = root.at("model");
        long seed = model.at("seed").or(source.seed()).seed();
        Setting dispersal = root.at("dispersal").allow("rate", "mass-exponent");
        if (dispersal.given()) {
            dispersal.at("rate").required("0.1");
        }
        ModelReader reader =
                new ModelReader(model, dispersal, LandscapeReader.read(root.at("landscape"), seed, files), files);
        Model own = source.model();
        if (own != null) {
            model.allow("seed");
            return PerPatchModel.build(
                    own, reader.landscape, reader.dispersalRates(own.species().size(), null));
        }
        if (!model.required("{type: food-chain, ea: 1, ma: 1}").at("type").given()) {
            model.keys().stream().filter(key -> key.matches("(?i)t[ype]{2,4}")).forEach(key -> model.allow("type"));
        }
        return switch (model.at("type")
                .required("food-chain")
                .choice("food-chain", "lotka-volterra", "food-web", "generalized")) {
            case "food-chain" -> reader.foodChain();
            case "food-web" ->
                new WebModelReader(model, reader.landscape, seed, files, reader::dispersalRates).foodWeb();
            case "generalized" ->
                new WebModelReader(model, reader.landscape, seed, files, reader::dispersalRates).generalized();
            default -> reader.lotkaVolterra();
        };
    }

    /** Each species' rate, d M^z. Also refuses a metacommunity that is too large. */
    double[] dispersalRates(int species, double @Nullable [] mass) {
        if ((long) species * landscape.size() > Limits.POPULATIONS) {
            throw model.error(
                    "has " + species + " species in " + landscape.size() + " patches, past the limit of "
                            + Limits.POPULATIONS + " populations",
                    "Use fewer patches.");
        }
        Limits.requireMemory(
                600.0 * species * landscape.size(), "A model of " + species * landscape.size() + " populations");
        double[] rates = dispersal.at("rate").or(0).each(species, "species", Setting::nonNegative);
        Setting exponent = dispersal.at("mass-exponent");
        double z = exponent.or(0).number();
        if (z == 0) {
            return rates;
        }
        if (mass == null) {
            throw exponent.error(
                    "needs body masses, and this model has none",
                    "Use the generalized model, or give model.species a table with a mass column.");
        }
        double[] relative = model.at("species").isMap() ? relative(mass) : mass;
        double[] scaled = IntStream.range(0, species)
                .mapToDouble(s -> rates[s] * StrictMath.pow(relative[s], z))
                .toArray();
        if (!Arrays.stream(scaled).allMatch(rate -> rate < 1e100)) {
            throw exponent.error("gives dispersal rates beyond 1e100", "Use a smaller exponent.");
        }
        return scaled;
    }

    private Metacommunity foodChain() {
        model.allow(
                "type",
                "levels",
                "ea",
                "ma",
                "efficiency",
                "growth",
                "mortality",
                "self-regulation",
                "species",
                "seed");
        int levels = model.at("levels").or(4).whole(1, Limits.SPECIES);
        double[] rates = dispersalRates(levels, null);
        int count = landscape.size();
        double[] ea = model.at("ea").required("1").each(count, "patches", Setting::positive);
        double[] ma = model.at("ma").required("1").each(count, "patches", Setting::positive);
        double[] efficiency = model.at("efficiency").or(0.65).each(count, "patches", Setting::positive);
        double[] growth = model.at("growth").or(1).each(count, "patches", Setting::number);
        double[] mortality = model.at("mortality").or(0).each(count, "patches", Setting::nonNegative);
        double[] regulation = model.at("self-regulation").or(1).each(count, "patches", Setting::positive);
        List<FoodChain.Patch> patches = IntStream.range(0, count)
                .mapToObj(p -> new FoodChain.Patch(ea[p], ma[p], efficiency[p], growth[p], mortality[p], regulation[p]))
                .toList();
        if (patches.stream().anyMatch(patch -> !(Math.abs(Math.log10(patch.pace(levels - 1))) < 100))) {
            throw model.error(
                    "gives the top level a metabolic rate more than 100 decades from the producer's",
                    "Use fewer levels, or bring ma * efficiency / ea closer to 1.");
        }
        return FoodChain.build(Names.read(model.at("species"), levels, "level"), landscape, patches, rates);
    }

    private Metacommunity lotkaVolterra() {
        model.allow("type", "growth", "interactions", "species", "seed");
        SquareMatrix matrix = Matrices.read(model.at("interactions").required("[[-1, -0.5], [0.3, -1]]"), files);
        SpeciesList listed = SpeciesList.read(model.at("species"), files);
        int size = matrix.size();
        // Names written out replace the file's labels, unless they are the same names; a table must have the same.
        boolean byName = !matrix.labels().isEmpty()
                && (!model.at("species").isList() || matrix.labels().stream().anyMatch(listed.names()::contains));
        List<String> own = byName ? matrix.labels() : listed.naming(size);
        List<String> names = byName ? listed.including(own, "model.interactions") : own;
        if (names.size() != size) {
            listed.naming(size);
        }
        int[] order = names.stream().mapToInt(own::indexOf).toArray();
        Map<String, double[]> beside = new LinkedHashMap<>();
        matrix.extras()
                .forEach((heading, values) -> beside.put(
                        heading,
                        Arrays.stream(order).mapToDouble(i -> values[i]).toArray()));
        return repeated(
                names,
                GrowthReader.read(model.at("growth"), names, beside, files),
                matrix.values().select(order),
                listed.mass());
    }

    /** Masses in units of the lightest, so that no rate depends on the unit of mass. */
    static double[] relative(double[] mass) {
        double lightest = Arrays.stream(mass).min().orElseThrow();
        return Arrays.stream(mass).map(m -> m / lightest).toArray();
    }

    private Metacommunity repeated(List<String> names, double[] growth, Matrix local, double @Nullable [] mass) {
        int species = names.size();
        double[] rates = dispersalRates(species, mass);
        SparseMatrix sparse = SparseMatrix.of(local);
        Limits.requireCoefficients((double) sparse.entries() * landscape.size());
        SparseMatrix.Builder interactions = new SparseMatrix.Builder(species * landscape.size());
        IntStream.range(0, landscape.size())
                .forEach(patch -> sparse.forEach(
                        (i, j, value) -> interactions.add(patch * species + i, patch * species + j, value)));
        double[] everywhere = IntStream.range(0, species * landscape.size())
                .mapToDouble(i -> growth[i % species])
                .toArray();
        return Metacommunity.of(
                names,
                landscape,
                new LotkaVolterra(everywhere, interactions.build(), Metacommunity.perLink(landscape, rates)),
                null);
    }
}
