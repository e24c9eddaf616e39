package org.trophsim.simulator.internal.models;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.SpeciesList;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.parameters.PerSpecies;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * What a model is built from.
 *
 * @param model the scenario's {@code model} key, as {@code dispersal} is its key of that name
 * @param namedNoise the sources of noise that formulas may use, each with the patches as its components
 * @param countsIndividuals whether the scenario has individual noise
 */
public record ModelContext(
        Setting model,
        Setting dispersal,
        Parameters parameters,
        Map<String, NoiseSource> namedNoise,
        boolean countsIndividuals,
        DataFiles files) {
    public Landscape landscape() {
        return parameters.landscape();
    }

    /** The model's random stream, from its beginning. */
    UniformRandomProvider random() {
        return Purpose.MODEL.stream(parameters.seed(), 0);
    }

    /** Reads {@code model.species}, for a model that uses body masses itself or only for its dispersal. */
    SpeciesList species(boolean usesMasses) {
        return SpeciesList.read(
                model.at("species"),
                usesMasses || dispersal.at("mass-exponent").or(0).number() != 0,
                files);
    }

    /** What reads the keys that have a value for each of the given species. */
    PerSpecies perSpecies(List<String> species) {
        return new PerSpecies(parameters, species);
    }

    /** Refuses a metacommunity that is too large. */
    void requireRoom(int species) {
        int patches = landscape().size();
        if ((long) species * patches > Limits.POPULATIONS) {
            throw model.error(
                    "has " + species + " species in " + patches + " patches, past the limit of " + Limits.POPULATIONS
                            + " populations",
                    "Use fewer patches.");
        }
        Limits.requireMemory(600.0 * species * patches, "A model of " + species * patches + " populations");
    }

    /** Each species' rate, d M^z. Also refuses a metacommunity that is too large. */
    public double[] dispersalRates(List<String> species, double @Nullable [] mass) {
        requireRoom(species.size());
        double[] rates = perSpecies(species).numbers(dispersal.at("rate"), 0, Setting::nonNegative);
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
        double[] relative = hasMeasuredMasses() ? relative(mass) : mass;
        double[] scaled = IntStream.range(0, rates.length)
                .mapToDouble(s -> rates[s] * StrictMath.pow(relative[s], z))
                .toArray();
        if (!Arrays.stream(scaled).allMatch(rate -> rate < 1e100)) {
            throw exponent.error("gives dispersal rates beyond 1e100", "Use a smaller exponent.");
        }
        return scaled;
    }

    private boolean hasMeasuredMasses() {
        return model.at("species").isMap() || model.at("web").at("mass").given();
    }

    /** Masses in units of the lightest, so that no rate depends on the unit of mass. */
    static double[] relative(double[] mass) {
        double lightest = Arrays.stream(mass).min().orElseThrow();
        return Arrays.stream(mass).map(m -> m / lightest).toArray();
    }
}
