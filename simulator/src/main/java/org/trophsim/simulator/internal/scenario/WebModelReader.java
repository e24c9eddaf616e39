package org.trophsim.simulator.internal.scenario;

import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.random.Purpose;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.input.GrowthReader;
import org.trophsim.simulator.internal.input.WebReader;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.models.ForagingWeb;
import org.trophsim.simulator.internal.models.GeneralizedDraw;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.web.FoodWeb;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads the two models that are built on a food web. */
final class WebModelReader {
    private final Setting model;
    private final Landscape landscape;
    private final UniformRandomProvider random;
    private final DataFiles files;
    private final DispersalRates dispersal;

    /** Each species' dispersal rate, given their number and any body masses. */
    interface DispersalRates {
        double[] of(int species, double @Nullable [] mass);
    }

    WebModelReader(Setting model, Landscape landscape, long seed, DataFiles files, DispersalRates dispersal) {
        this.model = model;
        this.landscape = landscape;
        this.files = files;
        this.dispersal = dispersal;
        random = Purpose.MODEL.stream(seed, 0);
    }

    Metacommunity foodWeb() {
        model.allow(
                "type",
                "web",
                "species",
                "strength",
                "heterogeneity",
                "self-regulation",
                "foraging",
                "reach",
                "equilibrium",
                "growth",
                "seed");
        FoodWeb whole = WebReader.read(model, false, random, files);
        FoodWeb web = ForagingWeb.simplified(whole);
        if (web.niche().length == 0) {
            long mutual = web.links().stream()
                    .filter(link -> link.predator() < link.prey() && web.mutual(link))
                    .count();
            int cannibals = whole.diet().entries() - web.diet().entries();
            if (cannibals > 0) {
                files.note("Dropped " + Words.count(cannibals, "self-link")
                        + ": in food-web a cannibal's gain equals its loss.");
            }
            if (mutual > 0) {
                files.note(
                        "Kept both links of " + Words.count(mutual, "mutual pair") + "; their effects partly cancel.");
            }
        }
        if (Arrays.stream(landscape.links().value()).anyMatch(weight -> weight != 1)) {
            files.warn(
                    "food-web gives every reachable patch an equal share, so the landscape's weights only say which links exist.");
        }
        int species = web.size();
        boolean byGrowth = model.at("growth").given();
        if (byGrowth && model.at("equilibrium").given()) {
            throw model.at("growth")
                    .error(
                            "and model.equilibrium are both given, and each determines the other",
                            "Keep one of the two.");
        }
        Setting strength = model.at("strength");
        boolean fixed = strength.given() && !strength.isMap();
        double mean =
                (fixed ? strength : strength.allow("mean", "sd").at("mean").or(0.25)).positive();
        int[] reach = model.at("reach").given()
                ? Arrays.stream(model.at("reach").each(species, "species", s -> s.whole(1, Limits.PATCHES)))
                        .mapToInt(r -> (int) r)
                        .toArray()
                : ForagingWeb.reachByNiche(web);
        return new ForagingWeb(
                        web,
                        mean,
                        fixed ? 0 : strength.at("sd").or(0.1).nonNegative(),
                        model.at("heterogeneity").or(0.1).nonNegative(),
                        model.at("self-regulation").or(1).each(species, "species", Setting::nonNegative),
                        model.at("foraging").or(0).each(species, "species", Setting::share),
                        reach,
                        dispersal.of(species, web.mass()))
                .build(
                        landscape,
                        byGrowth
                                ? GrowthReader.read(model.at("growth"), web.species(), Map.of(), files)
                                : model.at("equilibrium").or(1).each(species, "species", Setting::positive),
                        !byGrowth,
                        random);
    }

    Metacommunity generalized() {
        model.allow("type", "web", "species", "mass-ratio", "phi", "psi", "gamma", "mu", "predation-share", "seed");
        FoodWeb read = WebReader.read(model, true, random, files);
        FoodWeb web = read.keeping(
                link -> link.predator() != link.prey() || read.diet().rowNorm(link.predator()) > 1);
        if (web.diet().entries() < read.diet().entries()) {
            files.note("Dropped the self-links of "
                    + (read.diet().entries() - web.diet().entries())
                    + " species that eat nothing else; they count as producers.");
        }
        if (!web.unfed().isEmpty()) {
            throw model.at("web")
                    .error(
                            "has species that no food chain links to a producer: " + Words.list(web.unfed()),
                            "Give them a resource, or remove them.");
        }
        int species = web.size();
        double[] mass = mass(web);
        // Outside these bounds the dynamics have a pole, or a negative loss, at some positive biomass.
        GeneralizedDraw draw = new GeneralizedDraw(
                range("phi", species, 0, 1, 0, 1),
                range("psi", species, 0.5, 1, 0, 1),
                range("gamma", species, 0.5, 1.5, 0, 2),
                range("mu", species, 1, 1.5, 1, 2),
                range("predation-share", species, 0.5, 1, 0, 1));
        return draw.build(web, mass, landscape, dispersal.of(species, mass), random);
    }

    /** Relative to the lightest species, whose turnover is the unit of rate. */
    private double[] mass(FoodWeb web) {
        double[] given = web.mass();
        Setting ratio = model.at("mass-ratio");
        if (given != null) {
            if (ratio.given()) {
                throw ratio.error("is given, and so are body masses", "Remove it, or the table's mass column.");
            }
            return ModelReader.relative(given);
        }
        Limits.requireMemory(24.0 * web.size() * web.size(), "The trophic levels of " + web.size() + " species");
        double base = ratio.or(42).positive();
        double[] mass = Arrays.stream(web.trophicLevels())
                .map(level -> StrictMath.pow(base, level - 1))
                .toArray();
        if (!Arrays.stream(mass).allMatch(m -> m > 1e-100 && m < 1e100)) {
            throw ratio.error("gives body masses more than 100 decades apart", "Use a ratio closer to 1.");
        }
        return mass;
    }

    private GeneralizedDraw.Range range(String key, int species, double from, double to, double least, double most) {
        Setting setting = model.at(key);
        boolean zeroAllowed = key.equals("predation-share");
        ToDoubleFunction<Setting> value = s -> s.number(
                v -> v >= least && v <= most && (v > 0 || zeroAllowed),
                (least > 0 || zeroAllowed ? "at least " : "above ") + Numbers.brief(least) + " and at most "
                        + Numbers.brief(most));
        if (setting.given() && !setting.isMap()) {
            double[] fixed = setting.each(species, "species", value);
            return new GeneralizedDraw.Range(fixed, fixed);
        }
        setting.allow("from", "to");
        double[] low = (setting.given() ? setting.at("from").required(Numbers.brief(from)) : setting.or(from))
                .each(species, "species", s -> s.number() == least ? least : value.applyAsDouble(s));
        double[] high = (setting.given() ? setting.at("to").required(Numbers.brief(to)) : setting.or(to))
                .each(species, "species", value);
        if (IntStream.range(0, species).anyMatch(s -> low[s] > high[s])) {
            throw setting.error("has `from` above `to`", "Swap them.");
        }
        return new GeneralizedDraw.Range(low, high);
    }
}
