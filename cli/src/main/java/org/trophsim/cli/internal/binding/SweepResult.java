package org.trophsim.cli.internal.binding;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.Entry;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.Grid;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;

/**
 * Stacks the points of a sweep, with an axis for each swept key. Where the points differ in their species, patches or times, an axis
 * has the places of all of them, and a point is NaN at those that it lacks. A point that failed is NaN throughout.
 */
final class SweepResult {
    /** The texts of a point that say what became of it. The others are the same for all, or repeat its scenario. */
    private static final List<String> OUTCOMES =
            List.of("failure", "method", "state", "obstacle", "attractor", "verdict", "explanation");

    private final List<LabelledResult> points;
    private final List<Dimension> keys = new ArrayList<>();
    private final Map<String, Dimension> shared = new LinkedHashMap<>();

    private SweepResult(ResultFile file) {
        Grid grid = new Grid(
                ScenarioSource.parse(file.path().toString(), file.text(Provenance.SCENARIO), Path.of(""), null));
        List<ResultFile> groups = IntStream.range(0, grid.size())
                .mapToObj(point -> file.group(PartitionedJob.group(point)))
                .toList();
        boolean anyLandscape = groups.stream()
                .anyMatch(point ->
                        point.has(Labels.PATCHES) && point.texts(Labels.PATCHES).size() > 1);
        Map<String, List<String>> axesByName = new HashMap<>();
        points = groups.stream()
                .map(point -> apartByAxes(pointOf(point, anyLandscape), axesByName))
                .toList();
        points.forEach(point -> point.dimensions().forEach((name, axis) -> shared.merge(name, axis, Dimension::with)));
        grid.written().forEach((key, values) -> {
            // A key such as `time` or `events` may also be the name of something in each point.
            boolean taken = shared.containsKey(key)
                    || points.stream().anyMatch(point -> point.variables().containsKey(key));
            String name = taken ? "swept_" + key : key;
            keys.add(
                    values.stream().allMatch(value -> Grid.numberOf(value).isPresent())
                            ? Dimension.ofNumbers(
                                    name,
                                    values.stream()
                                            .mapToDouble(value ->
                                                    Grid.numberOf(value).orElseThrow())
                                            .toArray())
                            : Dimension.of(name, values));
        });
    }

    private static LabelledResult pointOf(ResultFile point, boolean anyLandscape) {
        return point.has(Sweep.FAILURE)
                ? new LabelledResult(Map.of(), Map.of("failure", point.text(Sweep.FAILURE)), List.of())
                : new PointResult(point, Entry.allOf(point), true, anyLandscape).labelled();
    }

    /** An array that runs along other axes than in an earlier point, as when only this one records a part, gets a name of its own. */
    private static LabelledResult apartByAxes(LabelledResult point, Map<String, List<String>> axesByName) {
        Map<String, Variable> variables = new LinkedHashMap<>();
        point.variables().forEach((name, variable) -> {
            List<String> axes =
                    variable.dimensions().stream().map(Dimension::name).toList();
            boolean alike = axesByName.computeIfAbsent(name, first -> axes).equals(axes);
            variables.put(
                    alike ? name : name + (axes.isEmpty() ? "_alone" : "_by_" + axes.get(axes.size() - 1)), variable);
        });
        return new LabelledResult(variables, point.attributes(), point.warnings());
    }

    static LabelledResult of(ResultFile file) {
        if (!file.has(PartitionedJob.POINTS)) {
            throw new InputException(
                    file.path() + " holds only the table of a sweep.",
                    "Open the sweep's own file, which lies beside it.");
        }
        SweepResult sweep = new SweepResult(file);
        LabelledResult whole = new PointResult(
                        file,
                        Stream.of(Provenance.GROUP.path(), "bifurcations", BifurcationDiagram.BRANCHES.path())
                                .flatMap(group -> Entry.under(file, new Dataset.Group(group)).stream())
                                .toList())
                .labelled();
        Map<String, Variable> variables = new LinkedHashMap<>();
        sweep.points.forEach(point -> point.variables()
                .forEach((name, own) -> variables.computeIfAbsent(name, key -> sweep.stacked(name, own))));
        for (String name : OUTCOMES) {
            if (name.equals("failure")
                    || sweep.points.stream()
                            .anyMatch(point -> point.attributes().containsKey(name))) {
                variables.put(
                        name,
                        new Variable.Texts(
                                sweep.keys,
                                sweep.points.stream()
                                        .map(point -> point.attributes().getOrDefault(name, ""))
                                        .toList()));
            }
        }
        variables.putAll(whole.variables());
        return new LabelledResult(variables, whole.attributes(), sweep.failures());
    }

    private List<String> failures() {
        List<String> reasons = points.stream()
                .map(point -> point.attributes().getOrDefault("failure", ""))
                .filter(reason -> !reason.isEmpty())
                .toList();
        return reasons.isEmpty()
                ? List.of()
                : List.of(reasons.size() + " of " + Words.count(points.size(), "point")
                        + " failed, and have no numbers; `failure` has each reason. The first is: " + reasons.get(0));
    }

    private Variable stacked(String name, Variable first) {
        List<Dimension> inner = first.dimensions().stream()
                .map(axis -> shared.getOrDefault(axis.name(), axis))
                .toList();
        List<Dimension> all = Stream.concat(keys.stream(), inner.stream()).toList();
        if (first instanceof Variable.Texts) {
            return new Variable.Texts(
                    all,
                    points.stream()
                            .flatMap(point -> texts(point.variables().get(name), inner.get(0)))
                            .toList());
        }
        int[] shape = keys.stream().mapToInt(Dimension::size).toArray();
        return new Variable.Numeric(
                all,
                (places, values) -> Variable.Numeric.forEach(
                        shape,
                        places,
                        0,
                        0,
                        point -> read(
                                points.get((int) point).variables().get(name),
                                inner,
                                Arrays.copyOfRange(places, shape.length, places.length),
                                values)));
    }

    private static Stream<String> texts(@Nullable Variable own, Dimension rows) {
        return own instanceof Variable.Texts texts
                ? Arrays.stream(texts.dimensions()
                                .get(0)
                                .placesOf(rows, IntStream.range(0, rows.size()).toArray()))
                        .mapToObj(place -> place < 0 ? "" : texts.values().get(place))
                : Collections.nCopies(rows.size(), "").stream();
    }

    private static void read(@Nullable Variable own, List<Dimension> axes, int[][] places, DoubleConsumer values) {
        if (own instanceof Variable.Numeric numbers) {
            numbers.reader()
                    .read(
                            IntStream.range(0, places.length)
                                    .mapToObj(k -> numbers.dimensions().get(k).placesOf(axes.get(k), places[k]))
                                    .toArray(int[][]::new),
                            values);
        } else {
            Variable.Numeric.forEach(new int[places.length], places, 0, -1, index -> values.accept(Double.NaN));
        }
    }
}
