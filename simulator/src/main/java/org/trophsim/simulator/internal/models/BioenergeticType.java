package org.trophsim.simulator.internal.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.formula.Derivatives;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.noise.NoiseSource;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.input.WebReader;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.parameters.PerSpecies;
import org.trophsim.simulator.internal.store.Axis;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.web.FoodWeb;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads the keys of a {@link Bioenergetic} web. The defaults are those of EcologicalNetworksDynamics.jl 0.3.1. */
public final class BioenergeticType implements ModelType {
    public static final Dataset.Numeric LEVEL = Dataset.reals("model/level", Axis.SPECIES);

    private static final double START = 0.5;
    private static final String NUTRIENTS = "nutrients";

    /** The keys that each response leaves unused. */
    private static final Map<Bioenergetic.Response, List<String>> UNUSED = Map.of(
            Bioenergetic.Response.BIOENERGETIC, List.of("attack", "handling"),
            Bioenergetic.Response.CLASSIC, List.of("half-saturation", "max-consumption"),
            Bioenergetic.Response.LINEAR,
                    List.of("hill", "interference", "half-saturation", "max-consumption", "handling"));

    @Override
    public String key() {
        return "bioenergetic";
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
        Setting model = context.model()
                .allow(
                        ("type web species mass-ratio mass class response hill interference half-saturation growth capacity "
                                        + "competition metabolism max-consumption mortality preference efficiency attack handling "
                                        + "nutrients seed")
                                .split(" "));
        Bioenergetic.Response response = model.at("response")
                .or("bioenergetic")
                .choice(List.of(Bioenergetic.Response.values()), Bioenergetic.Response::key);
        FoodWeb web = WebReader.read(
                model, context.species(!model.at("mass").given()), true, context.random(), context.files());
        context.requireRoom(web.size());
        context.parameters().useOrder(web.species());
        BodySizes sizes = BodySizes.read(context, web);
        warnOfUnusedKeys(context, response);
        ResultLayout stored = new ResultLayout();
        web.store(stored);
        stored.put(FoodWeb.MASS, sizes.mass()).put(LEVEL, sizes.level());

        TraitScope.Shared shared = new TraitScope.Shared(context);
        AllometricRates rates = new AllometricRates(context, web, sizes.mass(), sizes.level(), shared, stored);
        List<Bioenergetic.Species> species = species(context, web, sizes.mass(), response, rates);
        List<Term> growth = rates.perSpecies(
                "growth", web::producer, i -> web.producer(i) ? quarterPower(sizes.mass()[i]) : 0, Setting::number);
        Bioenergetic.Limitation limitation = new ProducerLimits(context, web, rates).read();
        int[] producers = web.producers();
        List<Term> changes = Bioenergetic.rates(
                context.parameters().terms(),
                species,
                response,
                producers,
                Arrays.stream(producers).mapToObj(growth::get).toList(),
                limitation);
        requireLinearInWhiteNoise(context, changes);

        Labels labels = labels(context, web, changes.size() - web.size());
        if (limitation instanceof Bioenergetic.Nutrients) {
            warnOfProducersWithoutLosses(context, web, species);
            stored.put(Labels.ABIOTIC, s -> labels.isAbiotic((int) s) ? 1 : 0, labels.speciesCount());
        }
        List<Term> leaving = dispersalRates(context, labels, sizes.mass(), rates);
        FormulaModel.warnOfUnusedNoise(context, shared::uses);
        return new FormulaModel(labels, changes, new boolean[changes.size()], leaving, List.of())
                .build(context, stored, START)
                .startingAt(START);
    }

    /** Rates per unit of biomass fall with the fourth root of body mass. */
    private static double quarterPower(double mass) {
        return 1 / Math.sqrt(Math.sqrt(mass));
    }

    private static List<Bioenergetic.Species> species(
            ModelContext context, FoodWeb web, double[] mass, Bioenergetic.Response response, AllometricRates rates) {
        List<MetabolicClass> classes = MetabolicClass.read(context.model().at("class"), web);
        IntPredicate consumer = i -> classes.get(i) != MetabolicClass.PRODUCER;
        List<Term> metabolism = rates.perSpecies(
                "metabolism", i -> true, i -> classes.get(i).metabolism * quarterPower(mass[i]), Setting::nonNegative);
        List<Term> mortality = rates.perSpecies("mortality", i -> true, i -> 0, Setting::nonNegative);
        List<Term> hill = rates.perSpecies("hill", consumer, i -> 2, Setting::positive);
        List<Term> interference = rates.perSpecies("interference", consumer, i -> 0, Setting::nonNegative);
        List<Term> halfSaturation = rates.perSpecies("half-saturation", consumer, i -> 0.5, Setting::positive);
        List<Term> maxConsumption =
                rates.perSpecies("max-consumption", consumer, i -> classes.get(i).maxConsumption, Setting::nonNegative);

        boolean classic = response == Bioenergetic.Response.CLASSIC;
        List<Term> preference =
                rates.perLink("preference", link -> 1 / web.diet().rowNorm(link.predator()), Setting::nonNegative);
        List<Term> efficiency = rates.perLink(
                "efficiency",
                link -> consumer.test(link.prey()) ? 0.85 : 0.45,
                response == Bioenergetic.Response.BIOENERGETIC ? Setting::positive : Setting::nonNegative);
        if (efficiency.stream().anyMatch(share -> share.isConstant() && share.valueIn(0) > 1)) {
            context.files()
                    .warn(
                            "model.efficiency is above 1, so a consumer gains more than its prey loses. It is a share, not a percentage.");
        }
        List<Term> attack = rates.perLink(
                "attack",
                link -> classic
                        ? 50
                                * StrictMath.pow(mass[link.predator()], 0.45)
                                * (consumer.test(link.prey()) ? StrictMath.pow(mass[link.prey()], 0.15) : 1)
                        : 1,
                Setting::nonNegative);
        List<Term> handling = rates.perLink(
                "handling",
                link -> classic
                        ? 0.3 * StrictMath.pow(mass[link.predator()], -0.48) * StrictMath.pow(mass[link.prey()], -0.66)
                        : 0,
                Setting::nonNegative);

        List<List<Bioenergetic.Link>> diets = Stream.<List<Bioenergetic.Link>>generate(ArrayList::new)
                .limit(web.size())
                .toList();
        List<FoodWeb.Link> links = web.links();
        for (int k = 0; k < links.size(); k++) {
            diets.get(links.get(k).predator())
                    .add(new Bioenergetic.Link(
                            links.get(k).prey(), preference.get(k), efficiency.get(k), attack.get(k), handling.get(k)));
        }
        return IntStream.range(0, web.size())
                .mapToObj(i -> new Bioenergetic.Species(
                        mass[i],
                        metabolism.get(i),
                        mortality.get(i),
                        new Bioenergetic.Feeding(
                                diets.get(i),
                                hill.get(i),
                                interference.get(i),
                                halfSaturation.get(i),
                                maxConsumption.get(i))))
                .toList();
    }

    /** These are no errors, so that one scenario can be swept over the responses. */
    private static void warnOfUnusedKeys(ModelContext context, Bioenergetic.Response response) {
        Setting model = context.model();
        BiConsumer<List<String>, String> warn = (keys, reason) -> keys.stream()
                .filter(key -> model.at(key).given())
                .forEach(key -> context.files().warn("model." + key + " has no effect " + reason + "."));
        warn.accept(UNUSED.getOrDefault(response, List.of()), "with the " + response.key() + " response");
        if (model.at(NUTRIENTS).given()) {
            warn.accept(List.of("capacity", "competition"), "when nutrients limit the producers");
        }
    }

    private static void warnOfProducersWithoutLosses(
            ModelContext context, FoodWeb web, List<Bioenergetic.Species> species) {
        List<String> lossless = Arrays.stream(web.producers())
                .filter(i -> species.get(i).metabolism().is(0)
                        && species.get(i).mortality().is(0))
                .mapToObj(web.species()::get)
                .toList();
        if (!lossless.isEmpty()) {
            context.files()
                    .warn(
                            "On nutrients, a producer without metabolism or mortality grows without bound unless its consumers hold it down: "
                                    + Words.list(lossless)
                                    + ". To prevent that, give them one, as in `metabolism: if(producer, 0.138, 0.314) * mass^-0.25`.");
        }
    }

    /** Each formula has been checked by itself, but the model may still divide by it or multiply two of them. */
    private static void requireLinearInWhiteNoise(ModelContext context, List<Term> changes) {
        Terms terms = context.parameters().terms();
        List<String> names = List.copyOf(context.namedNoise().keySet());
        List<NoiseSource> sources = List.copyOf(context.namedNoise().values());
        IntPredicate white = source -> !sources.get(source).coloured();
        if (IntStream.range(0, sources.size()).noneMatch(white)) {
            return;
        }
        for (SortedMap<Integer, Term> gains : Derivatives.byNoise(terms, changes)) {
            gains.forEach((source, gain) -> {
                if (white.test(source)
                        && !terms.withoutNoise(List.of(gain), white).equals(List.of(gain))) {
                    throw context.model()
                            .error(
                                    "does not depend linearly on the white noise " + names.get(source),
                                    "White noise can stand in a rate such as growth or mortality, but not in a denominator, nor in two rates that are multiplied. Give the source a `timescale` and an `sd` to use it anywhere.");
                }
            });
        }
    }

    private static Labels labels(ModelContext context, FoodWeb web, int nutrients) {
        List<String> added = Landscape.numbered("nutrient", nutrients);
        if (!Collections.disjoint(added, web.species())) {
            throw context.model()
                    .at(NUTRIENTS)
                    .error(
                            "would have the name of a species, such as " + Words.quote(added.get(0)),
                            "Rename that species.");
        }
        List<Integer> places =
                IntStream.range(web.size(), web.size() + nutrients).boxed().toList();
        return new Labels(
                Stream.concat(web.species().stream(), added.stream()).toList(),
                context.landscape().names(),
                nutrients == 0 || web.species().contains(NUTRIENTS) ? Map.of() : Map.of(NUTRIENTS, places),
                Set.copyOf(places));
    }

    /** The rate d (M / lightest M)^z. A nutrient stays where it is, unless a mapping names it. */
    private static List<Term> dispersalRates(
            ModelContext context, Labels labels, double[] mass, AllometricRates rates) {
        Terms terms = context.parameters().terms();
        Setting rate = context.dispersal().at("rate");
        Setting exponent = context.dispersal().at("mass-exponent").or(0);
        List<String> ofNutrients = Stream.concat(
                        labels.groups().keySet().stream(),
                        labels.species().stream().skip(mass.length))
                .toList();
        Map<Integer, PerSpecies.Item> given = rates.given(rate, i -> true, ofNutrients);
        for (int l = mass.length; rate.isMap() && l < labels.speciesCount(); l++) {
            Setting own = rate.at(labels.species().get(l));
            Setting chosen = own.given() || labels.groups().isEmpty() ? own : rate.at(NUTRIENTS);
            if (chosen.given()) {
                int count = labels.speciesCount() - mass.length;
                given.put(
                        l,
                        rates.matrix(chosen, count, 0, "with a value for each nutrient")
                                .get(l - mass.length));
            }
        }
        double[] relative = ModelContext.relative(mass);
        List<Term> leaving = new ArrayList<>(Collections.nCopies(labels.speciesCount(), terms.number(0)));
        given.forEach((i, item) -> {
            double factor = i < mass.length ? StrictMath.pow(relative[i], exponent.number()) : 1;
            if (!(factor < 1e100)) {
                throw exponent.error("gives dispersal rates beyond 1e100", "Use a smaller exponent.");
            }
            leaving.set(i, terms.times(terms.number(factor), FormulaModel.dispersalRate(item, context.landscape())));
        });
        return leaving;
    }
}
