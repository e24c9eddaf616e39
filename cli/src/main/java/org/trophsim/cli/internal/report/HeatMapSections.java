package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.SweptAttractors;
import org.trophsim.cli.internal.terminal.SweptCommunity;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;

/** Heat maps of a sweep over two or more keys. Further keys make panels on one scale of colour, and seeds are averaged. */
final class HeatMapSections {
    /** Each quantity repeats its panels, so these limits keep the page to a few screens. */
    private static final int MOST_PANELS = 6;

    private static final int MOST_POPULATION_MAPS = 12;

    private final Page page;
    private final SweepDesign design;
    private final Rows rows;

    /** One row for each point, by panel. */
    private final Map<String, Rows> panels;

    private HeatMapSections(Page page, Rows rows, SweepDesign design) {
        this.page = page;
        this.rows = rows;
        this.design = design;
        panels = split(new Rows(rows.by(row -> row.text("point")).values().stream()
                .map(point -> point.list().get(0))
                .toList()));
    }

    static void add(Page page, ResultFile file, Rows rows, SweepDesign design) {
        if (design.factors().size() < 2) {
            return;
        }
        HeatMapSections maps = new HeatMapSections(page, rows, design);
        page.heading("Heat maps")
                .text("Each cell is one pair of swept values, which are spaced evenly whatever their size."
                        + design.order("panels", 2)
                        + (maps.panels.size() > 1 ? " Those of one quantity share a scale of colour." : "")
                        + design.averaging()
                        + (design.seeds().isEmpty()
                                ? ""
                                : " A cross on a coloured cell means that some of its seeds failed.")
                        + PopulationCurves.omitted(maps.panels.size(), MOST_PANELS));
        Map<String, List<Chart>> groups = new LinkedHashMap<>();
        maps.outcomes(groups);
        groups.put("Resilience", maps.quantity("Resilience", rows, row -> row.number("resilience")));
        SweptCommunity.of(file)
                .ifPresent(community -> community
                        .varying()
                        .forEach(measure -> groups.put(
                                measure.title(),
                                maps.quantity(
                                        measure.title(),
                                        Rows.of(community.points()),
                                        row -> row.number(measure.key())))));
        maps.show(groups);
        maps.populations();
    }

    /** Every table of a sweep has all its points, so the panels get the same names in each. */
    private Map<String, Rows> split(Rows table) {
        return design.combinations(table, 2, SweepDesign.LONGEST_TITLE);
    }

    /** With a third key each quantity has a row of its own, under its name. Otherwise the maps follow each other. */
    private void show(Map<String, List<Chart>> groups) {
        if (panels.size() == 1) {
            page.charts(2, groups.values().stream().flatMap(List::stream).toList());
            return;
        }
        groups.forEach((name, charts) -> {
            if (!charts.isEmpty()) {
                page.text(name + ":").charts(PopulationCurves.across(charts.size()), charts);
            }
        });
    }

    private Map<String, HeatMap> maps(String name, Rows table, ToDoubleFunction<Table.Row> value) {
        Map<String, Rows> parts = split(table);
        Map<String, HeatMap> maps = new LinkedHashMap<>();
        panels.entrySet().stream()
                .limit(MOST_PANELS)
                .forEach(panel -> maps.put(
                        panel.getKey().isEmpty() ? name : panel.getKey(),
                        new HeatMap(
                                design,
                                parts.getOrDefault(panel.getKey(), new Rows(List.of())),
                                panel.getValue(),
                                value)));
        return maps;
    }

    private static List<Chart> draw(String name, Map<String, HeatMap> maps, SharedScale scale) {
        return maps.entrySet().stream()
                .map(map -> map.getValue().chart(map.getKey(), scale).set("quantity", name))
                .toList();
    }

    private static DoubleSummaryStatistics range(Stream<HeatMap> maps) {
        return maps.flatMapToDouble(HeatMap::values).summaryStatistics();
    }

    /** Where the sign changes, as that of resilience does, zero lies in the middle of the scale. */
    private static SharedScale scale(DoubleSummaryStatistics range) {
        if (SharedScale.spansDecades(range)) {
            return SharedScale.decades(range);
        }
        SharedScale scale = SharedScale.linear(range);
        double reach = Math.max(-scale.low(), scale.high());
        return scale.low() < 0 && scale.high() > 0 ? new SharedScale(-reach, reach, false) : scale;
    }

    private List<Chart> quantity(String name, Rows table, ToDoubleFunction<Table.Row> value) {
        Map<String, HeatMap> maps = maps(name, table, value);
        DoubleSummaryStatistics range = range(maps.values().stream());
        return range.getCount() == 0 ? List.of() : draw(name, maps, scale(range));
    }

    private static String outcome(Table.Row row) {
        return !row.text("verdict").isEmpty()
                ? row.text("verdict")
                : SweptAttractors.moves(row) ? row.text("attractor") : row.text("state");
    }

    /** Classes cannot be averaged, so with seeds each has a map of its share. */
    private void outcomes(Map<String, List<Chart>> groups) {
        List<String> classes = List.copyOf(rows.where(row -> !outcome(row).isEmpty())
                .by(HeatMapSections::outcome)
                .keySet());
        String kind = rows.list().stream().allMatch(row -> row.text("verdict").isEmpty()) ? "State" : "Verdict";
        if (design.seeds().isEmpty() && !classes.isEmpty()) {
            groups.put(
                    kind,
                    maps(kind, rows, row -> outcome(row).isEmpty() ? Double.NaN : classes.indexOf(outcome(row)))
                            .entrySet()
                            .stream()
                            .map(map ->
                                    map.getValue().chart(map.getKey(), classes).set("quantity", kind))
                            .toList());
            return;
        }
        for (String one : classes) {
            String name = "Share of seeds: " + one;
            groups.put(
                    name,
                    draw(
                            name,
                            maps(
                                    name,
                                    rows,
                                    row -> outcome(row).isEmpty()
                                            ? Double.NaN
                                            : outcome(row).equals(one) ? 1 : 0),
                            new SharedScale(0, 1, false)));
        }
    }

    /** The mean over time, which at rest is the equilibrium. One that is not stable is no mean of anything. */
    private static double mean(Table.Row row) {
        return Double.isFinite(row.number("mean")) || !row.text("state").equals("stable")
                ? row.number("mean")
                : row.number("equilibrium");
    }

    /** The patches of one species are to be compared, so they share a scale. */
    private void populations() {
        Map<String, Rows> populations =
                rows.where(row -> Double.isFinite(mean(row))).by(PopulationCurves::population);
        int most = MOST_POPULATION_MAPS / Math.min(MOST_PANELS, panels.size());
        Map<String, List<String>> species = new LinkedHashMap<>();
        populations.entrySet().stream()
                .limit(most)
                .forEach(population -> species.computeIfAbsent(
                                population.getValue().list().get(0).text("species"), name -> new ArrayList<>())
                        .add(population.getKey()));
        Map<String, List<Chart>> groups = new LinkedHashMap<>();
        for (List<String> names : species.values()) {
            Map<String, Map<String, HeatMap>> maps = new LinkedHashMap<>();
            names.forEach(name -> maps.put(
                    name,
                    maps(name, rows, row -> PopulationCurves.population(row).equals(name) ? mean(row) : Double.NaN)));
            SharedScale scale = scale(range(maps.values().stream().flatMap(own -> own.values().stream())));
            maps.forEach((name, own) -> groups.put(name, draw("Mean", own, scale)));
        }
        if (!groups.isEmpty()) {
            page.heading("Heat maps of population means")
                    .text("The mean over time, or the equilibrium where theory finds it stable."
                            + " The maps of one species share a scale of colour."
                            + (populations.size() > most
                                    ? " Shown are the first " + most + " of " + populations.size() + " populations."
                                    : ""));
            show(groups);
        }
    }
}
