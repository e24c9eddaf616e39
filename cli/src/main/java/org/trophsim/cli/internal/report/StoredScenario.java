package org.trophsim.cli.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.input.DataFiles;
import org.trophsim.simulator.internal.parameters.Parameters;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.scenario.Selection;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.yaml.Setting;

/**
 * The events and the end of a run, which its file has only in the text of the scenario.
 *
 * @param unplaced how many events have a time or a target that cannot be worked out without the scenario's data files
 */
record StoredScenario(List<Mark> events, int unplaced, OptionalDouble end) {
    /** More repeats of a pulse than this would hatch the plot, so their stretch of time is shaded. */
    private static final int MOST_REPEATS = 40;

    /** A label names at most so many species or patches, and counts any more. */
    private static final int MOST_NAMES = 3;

    /** An event as it is drawn: a line at each of its times, or without any a shaded stretch. */
    record Mark(String label, double from, double until, double[] times) {}

    static StoredScenario of(ResultFile file, Labels labels) {
        if (!file.has(Provenance.SCENARIO)) {
            return new StoredScenario(List.of(), 0, OptionalDouble.empty());
        }
        return parse(file.text(Provenance.SCENARIO), labels);
    }

    static StoredScenario parse(String text, Labels labels) {
        // The file is the result, so a report opens no data file, which may have changed or belong to someone else.
        DataFiles none = new DataFiles(name -> {
            throw name.error("names a data file", "A report reads only the result.");
        });
        Setting root;
        try {
            root = new Parameters(
                            ScenarioSource.parse("scenario", text, Path.of(""), null)
                                    .document(),
                            none)
                    .root();
        } catch (InputException unreadable) {
            return new StoredScenario(List.of(), 0, OptionalDouble.empty());
        }
        OptionalDouble end = end(root);
        List<Mark> marks = new ArrayList<>();
        int unplaced = 0;
        for (Setting event : root.at("events").items()) {
            try {
                marks.add(mark(event, labels, end.orElse(Double.POSITIVE_INFINITY)));
            } catch (InputException needsData) {
                unplaced++;
            }
        }
        marks.sort(Comparator.comparingDouble(Mark::from));
        return new StoredScenario(marks, unplaced, end);
    }

    private static OptionalDouble end(Setting root) {
        try {
            return OptionalDouble.of(root.at("time").at("end").required("100").number());
        } catch (InputException needsData) {
            return OptionalDouble.empty();
        }
    }

    private static Mark mark(Setting event, Labels labels, double end) {
        int[] species = Selection.indices(event.at("species"), labels.species(), labels.groups());
        int[] patches = Selection.indices(event.at("patches"), labels.patches());
        String what = names(species, labels.species(), "species") + " " + change(event)
                + (patches.length < labels.patchCount() ? " in " + names(patches, labels.patches(), "patches") : "");
        double until =
                event.at("until").given() ? Math.min(end, event.at("until").number()) : end;
        if (event.at("type").text().equalsIgnoreCase("press")) {
            return new Mark("press: " + what, event.at("from").or(0).number(), until, new double[0]);
        }
        if (!event.at("every").given()) {
            double at = event.at("at").number();
            return new Mark("pulse: " + what, at, at, new double[] {at});
        }
        double every = event.at("every").number();
        double first = event.at("at").given() ? event.at("at").number() : every;
        double[] times = IntStream.rangeClosed(0, MOST_REPEATS)
                .mapToDouble(k -> Numbers.tidy(first + k * every))
                .filter(time -> time <= until)
                .toArray();
        return new Mark(
                "pulse every " + Numbers.brief(every) + ": " + what,
                first,
                until,
                times.length > MOST_REPEATS ? new double[0] : times);
    }

    private static String names(int[] chosen, List<String> all, String plural) {
        if (chosen.length == all.size() && chosen.length > 1) {
            return "all " + plural;
        }
        return chosen.length > MOST_NAMES
                ? chosen.length + " " + plural
                : Arrays.stream(chosen).mapToObj(all::get).collect(Collectors.joining(", "));
    }

    private static String change(Setting event) {
        return Stream.of("multiply", "set", "add", "growth")
                .filter(key -> event.at(key).given())
                .map(key -> {
                    Setting amount = event.at(key);
                    String text = amount.isList() || amount.isMap() ? "various amounts" : amount.text();
                    String signed =
                            Numbers.isDecimal(text) && text.startsWith("-") ? "− " + text.substring(1) : "+ " + text;
                    return switch (key) {
                        case "multiply" -> "× " + text;
                        case "set" -> "set to " + text;
                        case "add" -> signed;
                        default -> "growth " + signed;
                    };
                })
                .collect(Collectors.joining(", "));
    }

    /** Puts the events on a plot against time. Every panel has them all, since their effects spread to other patches and species. */
    Chart markOn(Chart chart) {
        return chart.tightX()
                .set(
                        "events",
                        events.stream()
                                .map(mark -> new TreeMap<>(Map.of(
                                        "label",
                                        mark.label(),
                                        "from",
                                        mark.from(),
                                        "until",
                                        mark.until(),
                                        "times",
                                        mark.times())))
                                .toList());
    }

    /** Lists the events, since a crowded plot cannot label them all. */
    Optional<String> describe() {
        List<String> each = events.stream()
                .filter(mark -> mark.from() <= end.orElse(Double.POSITIVE_INFINITY))
                .map(mark -> "[" + mark.label() + "] " + (mark.until() == mark.from() ? "at time " : "from time ")
                        + Numbers.brief(mark.from())
                        + (mark.until() > mark.from() && Double.isFinite(mark.until())
                                ? " to " + Numbers.brief(mark.until())
                                : ""))
                .toList();
        String text = (each.isEmpty() ? "" : "Dashed lines and shading mark the events: " + Words.list(each) + ".")
                + (unplaced > 0
                        ? " The plots leave out " + Words.count(unplaced, "event")
                                + " that cannot be placed without the scenario's data files."
                        : "");
        return Optional.of(text.strip()).filter(words -> !words.isEmpty());
    }
}
