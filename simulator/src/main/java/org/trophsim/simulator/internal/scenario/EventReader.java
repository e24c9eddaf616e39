package org.trophsim.simulator.internal.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.equations.Equations;
import org.trophsim.integrators.internal.equations.PressedEquations;
import org.trophsim.integrators.internal.formula.Operation;
import org.trophsim.integrators.internal.formula.Term;
import org.trophsim.integrators.internal.formula.Terms;
import org.trophsim.integrators.internal.noise.Diffusion;
import org.trophsim.integrators.internal.noise.IndividualNoise;
import org.trophsim.integrators.internal.process.Jump;
import org.trophsim.simulator.internal.community.Metacommunity;
import org.trophsim.simulator.internal.event.Event;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.parameters.PerSpecies;
import org.trophsim.simulator.internal.text.Limits;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.yaml.Setting;

/** Reads {@code events}. Pulses and constant inflows become events, and any other press becomes part of the equations. */
final class EventReader {
    private final Metacommunity community;
    private final Parameters parameters;
    private final OptionalDouble end;
    private final DataFiles files;
    private final Terms terms;
    private final List<Event> events = new ArrayList<>();

    /**
     * For each species, what some presses add to its rate, and to its rate per head.
     *
     * @param constant the inflows that are events, and so no part of the equations; they are gathered only for individual noise
     */
    private record Totals(List<Term> inflow, List<Term> growth, List<Term> constant) {}

    /** Those of all presses, of the ones that never end, and of the latter as if they had always been there. */
    private final Totals all;

    private final Totals lasting;
    private final Totals everlasting;
    private double allBegunAt;
    private final List<String> lastingForces = new ArrayList<>();

    EventReader(Metacommunity community, Parameters parameters, OptionalDouble end, DataFiles files) {
        this.community = community;
        this.parameters = parameters;
        this.end = end;
        this.files = files;
        terms = parameters.terms();
        List<Term> zeros = Collections.nCopies(community.labels().speciesCount(), terms.number(0));
        Supplier<Totals> none =
                () -> new Totals(new ArrayList<>(zeros), new ArrayList<>(zeros), new ArrayList<>(zeros));
        all = none.get();
        lasting = none.get();
        everlasting = none.get();
        parameters.root().at("events").items().forEach(this::read);
    }

    List<Event> events() {
        return events;
    }

    /** The model's equations under the presses that are not constant inflows. */
    Equations equations() {
        return under(all);
    }

    /** The noise, in which individual noise includes the events of the presses. */
    Diffusion pressed(Diffusion noise) {
        return withEvents(all, noise);
    }

    LastingPresses lastingPresses(Diffusion noise) {
        return new LastingPresses(
                () -> under(everlasting), () -> under(lasting), () -> withEvents(everlasting, noise), allBegunAt);
    }

    private Diffusion withEvents(Totals presses, Diffusion noise) {
        synchronized (terms) {
            return noise.withIndividual(own -> new IndividualNoise(
                    own.processes()
                            .and(IntStream.range(0, presses.inflow.size())
                                    .boxed()
                                    .flatMap(s -> jumps(presses, s))
                                    .toList()),
                    own.strength()));
        }
    }

    /** Among individuals the presses on a species add up to arrivals or removals, and to births or deaths, one at a time. */
    private Stream<Jump> jumps(Totals presses, int species) {
        String name = "the press on " + community.labels().species().get(species);
        Term zero = terms.number(0);
        Term count = terms.state(species);
        Term inflow = terms.plus(presses.inflow.get(species), presses.constant.get(species));
        Term growth = presses.growth.get(species);
        Term harvest = terms.of(Operation.MAX, zero, terms.minus(zero, inflow));
        return Stream.of(
                Jump.of(name, terms.of(Operation.MAX, zero, inflow), species, 1),
                Jump.of(name, terms.times(harvest, terms.of(Operation.LESS, zero, count)), species, -1),
                Jump.of(name, terms.times(terms.of(Operation.MAX, zero, growth), count), species, 1),
                Jump.of(
                        name,
                        terms.times(terms.of(Operation.MAX, zero, terms.minus(zero, growth)), count),
                        species,
                        -1));
    }

    private Equations under(Totals presses) {
        synchronized (terms) {
            return Stream.concat(presses.inflow.stream(), presses.growth.stream())
                            .allMatch(term -> term.is(0))
                    ? community.equations()
                    : new PressedEquations(community.equations(), terms, presses.inflow, presses.growth);
        }
    }

    /** The keys of the presses that vary in time and never end. */
    List<String> lastingForces() {
        return lastingForces;
    }

    private void read(Setting event) {
        event.allow("type", "at", "every", "from", "until", "species", "patches", "multiply", "add", "set", "growth");
        boolean pulse =
                event.at("type").required("pulse").choice("pulse", "press").equals("pulse");
        Selection selection = Selection.read(event, community.labels());
        Setting first = event.at("at").given() || !event.at("every").given() ? event.at("at") : event.at("every");
        double time = pulse
                ? first.required("100").nonNegative()
                : event.at("from").or(0).nonNegative();
        if (time > end.orElse(Double.POSITIVE_INFINITY)) {
            files.warn(event.origin() + ": " + event.path() + " comes after time.end, and will not happen.");
        }
        if (pulse) {
            pulses(
                    event.allow("type", "at", "every", "until", "species", "patches", "multiply", "add", "set"),
                    selection,
                    time);
        } else {
            press(event.allow("type", "from", "until", "species", "patches", "add", "growth"), selection, time);
        }
    }

    private void pulses(Setting event, Selection selection, double first) {
        if (Stream.of("multiply", "add", "set")
                        .filter(key -> event.at(key).given())
                        .count()
                != 1) {
            throw event.error("needs either multiply or add or set", "Give exactly one of the three.");
        }
        int[] populations = selection.populations();
        double[] factor =
                new SelectedValues(selection, parameters).values(event.at("multiply"), 1, Setting::nonNegative);
        double[] addition = new SelectedValues(selection, parameters).values(event.at("add"), 0, Setting::number);
        Setting set = event.at("set");
        if (set.given()) {
            addition = new SelectedValues(selection, parameters)
                    .biomass(set, OptionalDouble.of(0), community.equations()::signed);
            // A species that a mapping leaves out stays as it is, and shows by taking whichever fallback it is offered.
            double[] otherwise = new SelectedValues(selection, parameters).values(set, 1, Setting::number);
            for (int k = 0; k < factor.length; k++) {
                factor[k] = otherwise[k] == addition[k] ? 0 : 1;
            }
        }
        double[] least = Arrays.stream(populations)
                .mapToDouble(i -> community.equations().signed(i) ? Double.NEGATIVE_INFINITY : 0)
                .toArray();
        for (double time : times(event, first)) {
            events.add(new Event.Pulse(time, populations, factor, addition, least));
        }
    }

    /** A pulse is repeated up to and including {@code until}. */
    private double[] times(Setting event, double first) {
        if (!event.at("every").given()) {
            if (event.at("until").given()) {
                throw event.at("until")
                        .error("ends the repeats of a pulse, and this one has none", "Add `every`, or remove `until`.");
            }
            return new double[] {first};
        }
        double every = event.at("every").positive();
        double until = event.at("until").given()
                ? event.at("until").number(time -> time >= first, "no earlier than the first pulse")
                : Double.POSITIVE_INFINITY;
        double repeats = Math.max(0, Math.floor((Math.min(until, end.orElse(first)) - first) / every + 1e-9));
        if (events.size() + repeats >= Limits.PULSES) {
            throw event.at("every")
                    .error(
                            "gives more than the limit of " + Limits.PULSES + " pulses",
                            "Repeat it less often, or use a press.");
        }
        return IntStream.rangeClosed(0, (int) repeats)
                .mapToDouble(k -> k == 0 ? first : Numbers.tidy(first + k * every))
                .toArray();
    }

    private void press(Setting event, Selection selection, double from) {
        double until = event.at("until").given()
                ? event.at("until").number(time -> time > from, "later than `from`")
                : Double.POSITIVE_INFINITY;
        if (!event.at("growth").given()) {
            event.at("add").required("1e-4");
        }
        List<PerSpecies.Item> added =
                new SelectedValues(selection, parameters).items(event.at("add"), OptionalDouble.of(0));
        List<PerSpecies.Item> perHead =
                new SelectedValues(selection, parameters).items(event.at("growth"), OptionalDouble.of(0));
        boolean constant = added.stream().allMatch(item -> item.term().isConstant());
        if (constant && event.at("add").given()) {
            events.add(new Event.Press(
                    from,
                    until,
                    selection.populations(),
                    PerSpecies.numbersIn(added, selection.patches(), Setting::number)));
        }
        ObjDoubleConsumer<Totals> addFrom = (totals, beginning) -> {
            addTo(totals.inflow, constant ? List.of() : added, selection, beginning, until);
            addTo(totals.growth, perHead, selection, beginning, until);
            if (constant && community.ownNoise().individual().isPresent()) {
                addTo(totals.constant, added, selection, beginning, until);
            }
        };
        addFrom.accept(all, from);
        if (Double.isInfinite(until)) {
            addFrom.accept(lasting, from);
            addFrom.accept(everlasting, 0);
            allBegunAt = Math.max(allBegunAt, from);
        }
        if (Double.isInfinite(until)
                && Stream.concat(added.stream(), perHead.stream())
                        .anyMatch(item -> item.term().dependsOnTime())) {
            lastingForces.add(event.path());
        }
    }

    private void addTo(List<Term> totals, List<PerSpecies.Item> items, Selection selection, double from, double until) {
        double[] selected = new double[community.labels().patchCount()];
        Arrays.stream(selection.patches()).forEach(patch -> selected[patch] = 1);
        Term zero = terms.number(0);
        for (int k = 0; k < items.size(); k++) {
            Term amount = items.get(k).term();
            if (amount.isConstant()) {
                PerSpecies.numbersIn(List.of(items.get(k)), selection.patches(), Setting::number);
            }
            amount = terms.of(Operation.IF, terms.byPatch(selected), amount, zero);
            amount = from == 0
                    ? amount
                    : terms.of(Operation.IF, terms.of(Operation.LESS, terms.time(), terms.number(from)), zero, amount);
            amount = Double.isInfinite(until)
                    ? amount
                    : terms.of(Operation.IF, terms.of(Operation.LESS, terms.time(), terms.number(until)), amount, zero);
            int species = selection.species()[k];
            totals.set(species, terms.plus(totals.get(species), amount));
        }
    }
}
