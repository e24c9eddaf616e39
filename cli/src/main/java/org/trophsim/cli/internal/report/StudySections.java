package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.study.PaperComparison;
import org.trophsim.validation.internal.study.Tables;

/** Each paper's figures, redrawn from a study's tables. Error bars are two standard errors. */
final class StudySections {
    private static final Function<Table.Row, String> GRID = Rows.naming(List.of("ea", "ma"));
    private static final String RATE = "Scaled dispersal rate d";

    private final Page page;
    private final Tables tables;

    StudySections(Page page, Tables tables) {
        this.page = page;
        this.tables = tables;
    }

    void add(String name, List<String> findings) {
        // The findings of a file from release 0.1.0 do not begin with the summary.
        String summary = PaperComparison.summary(name, tables);
        page.text(summary + " The table at the end has each.");
        findings.stream().filter(finding -> !finding.equals(summary)).forEach(page::text);
        page.text(
                "The figures are numbered as in the paper, and drawn from trophsim's numbers. Error bars are two standard errors.");
        switch (name) {
            case "synchrony" -> synchrony();
            case "cascades" -> cascades();
            default -> bodySize();
        }
        Table comparison = PaperComparison.table(tables);
        page.heading("Figures beside the paper's").table(comparison, comparison.columns());
    }

    private Rows rows(String table) {
        return Rows.of(tables.get(table));
    }

    private static List<Chart> facets(
            Rows rows, Function<Table.Row, String> name, BiFunction<String, Rows, Chart> draw) {
        return rows.by(name).entrySet().stream()
                .map(facet -> draw.apply(facet.getKey(), facet.getValue()))
                .map(chart -> "xy".equals(chart.spec.get("kind")) ? chart.sharingY() : chart)
                .toList();
    }

    /** A line for each group, with dots and error bars if the table has standard errors. */
    private static Chart lines(Chart chart, Rows rows, Function<Table.Row, String> group, String x, String y) {
        rows.by(group).forEach((name, curve) -> {
            chart.line(name, curve.column(x), curve.column(y));
            if (Arrays.stream(curve.column("se")).anyMatch(Double::isFinite)) {
                chart.dots(name, curve.column(x), curve.column(y), curve.bars("se"));
            }
        });
        boolean rising = rows.by(group).values().stream()
                .allMatch(curve ->
                        Arrays.equals(curve.column(x), curve.sortedBy(x).column(x)));
        return rising ? chart.mergingEqualLines() : chart;
    }

    private static String level(Table.Row row) {
        return "level " + row.text("level");
    }

    private static Chart matrix(String title, Rows rows, String column) {
        int n = (int) Math.round(Math.sqrt(rows.list().size()));
        List<String> labels = IntStream.range(0, n)
                .mapToObj(i -> rows.list().get(i * n))
                .map(row -> level(row) + (n > 4 ? ", patch " + row.text("patch") : ""))
                .toList();
        return Chart.matrix(title, new Matrix(n, n, rows.column(column)), labels, "", "", 1);
    }

    private static Chart byRate(String title, Rows rows, String column, String label) {
        return lines(Chart.xy(title, RATE, label).set("logX", true), rows, StudySections::level, "d", column);
    }

    private static Chart correlations(String title, Rows rows) {
        Chart chart = byRate(title, rows, "correlation", "Correlation between patches")
                .bounded(-1, 1);
        rows.where(row -> Double.isFinite(row.number("simulated")))
                .by(StudySections::level)
                .forEach((name, dots) ->
                        chart.dots(name, dots.column("d"), dots.column("simulated"), dots.bars("simulated_se")));
        return chart;
    }

    private void synchrony() {
        page.heading("Figure 2A: biomass in an isolated chain")
                .charts(
                        3,
                        facets(
                                rows("figure2-biomass"),
                                row -> "ea = " + row.text("ea"),
                                (title, facet) -> lines(
                                        Chart.xy(title, "Trophic level", "Biomass")
                                                .set("logY", true)
                                                .set("wholeX", true),
                                        facet,
                                        row -> "ma = " + row.text("ma"),
                                        "level",
                                        "biomass")));
        isolated("figure2", "Figure 2");
        page.heading("Figure 3: only the top predator disperses")
                .charts(
                        2,
                        List.of(
                                matrix("Predicted correlation", rows("figure3"), "correlation"),
                                matrix("Simulated correlation", rows("figure3"), "simulated")));
        List<Chart> four = new ArrayList<>(facets(
                rows("figure4-matrices"),
                row -> row.text("panel") + ": d = " + Numbers.significant(row.number("d"), 2),
                (title, facet) -> matrix(title, facet, "correlation")));
        four.addAll(List.of(
                byRate("E: the weight of dispersal", rows("figure4"), "m1", "M1"),
                correlations("F: synchrony", rows("figure4"))));
        page.heading("Figure 4: the producer of patch 1 is perturbed, and all disperse")
                .text("Here and below, lines are theory and dots are simulations.")
                .charts(2, four);
        partition("figure6", "Figure 6: the partition by source, in two levels");
        isolated("figureS2-1", "Figure S2-1");
        page.heading("Figure S2-1E: the weight of dispersal")
                .charts(
                        3,
                        facets(
                                rows("figureS2-2")
                                        .where(row -> row.text("panel").startsWith("A")),
                                GRID,
                                (title, facet) -> byRate(title, facet, "m1", "M1")));
        for (String figure : List.of("S2-2", "S2-3", "S2-4", "S2-5")) {
            if (figure.equals("S2-3")) {
                partition("figureS2-3", "Figure S2-3: the partition by source, in four levels");
                continue;
            }
            rows("figure" + figure).by(row -> row.text("panel")).forEach((panel, rows) -> {
                page.heading("Figure " + figure + " " + panel)
                        .charts(3, facets(rows, GRID, StudySections::correlations));
                if (figure.equals("S2-5")) {
                    page.text("The variance in patch 2 from environmental noise, over that from demographic noise:")
                            .charts(
                                    3,
                                    facets(
                                            rows,
                                            GRID,
                                            (title, facet) -> byRate(
                                                            title, facet, "variance_ratio", "Ratio of variances")
                                                    .set("logY", rows.spansDecades("variance_ratio"))));
                }
            });
        }
    }

    private void isolated(String table, String figure) {
        rows(table)
                .by(row -> row.text("panel"))
                .forEach((panel, rows) -> page.heading(figure + " " + panel + ": correlations within a chain")
                        .charts(3, facets(rows, GRID, (title, facet) -> matrix(title, facet, "correlation"))));
    }

    private void partition(String table, String heading) {
        List<Chart> charts = new ArrayList<>();
        rows(table + "-partition")
                .by(row -> "Level " + row.text("perturbed_level") + " perturbed")
                .forEach((title, rows) -> charts.addAll(List.of(
                        byRate(title, rows, "rho", "Correlation from this source")
                                .sharingY(),
                        byRate(title, rows, "m2", "M2").sharingY(),
                        byRate(title, rows, "m3", "M3").sharingY())));
        charts.addAll(List.of(
                correlations("All perturbed", rows(table)),
                byRate("Rebuilt from the partition", rows(table), "rebuilt", "Correlation between patches")
                        .bounded(-1, 1)));
        page.heading(heading).charts(3, charts);
    }

    private void cascades() {
        Rows summary = rows("summary");
        Function<Table.Row, String> mode = row -> row.text("mode");
        page.heading("Figure 2: net effects within and between patches")
                .charts(3, facets(rows("effects"), mode, (title, facet) -> {
                    Chart chart = Chart.xy(title, "Net effect within the patch", "Net effect in the next patch");
                    facet.by(row -> row.text("kind"))
                            .forEach((kind, dots) -> chart.dots(kind, dots.column("within"), dots.column("between")));
                    return chart;
                }));
        page.heading("Table 1 and figure 3: signs and structure")
                .charts(
                        3,
                        List.of(
                                byMode(
                                        "Sign switches within patches",
                                        "Share of direct effects",
                                        "within_plus_to_minus",
                                        "within_minus_to_plus"),
                                byMode(
                                        "Sign switches between patches",
                                        "Share of direct effects",
                                        "between_plus_to_minus",
                                        "between_minus_to_plus"),
                                byMode(
                                        "Connectance of direct effects",
                                        "Connectance",
                                        "within_connectance",
                                        "between_connectance"),
                                byMode("Path length of direct effects", "Mean shortest path", "path_length"),
                                byMode("Signed modularity", "Modularity", "modularity_direct", "modularity_net"),
                                byMode(
                                        "Modularity of magnitudes",
                                        "Modularity",
                                        "unsigned_modularity_direct",
                                        "unsigned_modularity_net")));
        page.heading("Figure 4: the decay of net effects")
                .charts(
                        2,
                        Stream.of("distance", "path")
                                .map(measure -> {
                                    Table decay = new Table();
                                    summary.where(row -> row.text("quantity").startsWith("effect_at_" + measure))
                                            .list()
                                            .forEach(row -> decay.row()
                                                    .with(row)
                                                    .with(
                                                            "steps",
                                                            Double.parseDouble(row.text("quantity")
                                                                    .replaceAll("\\D", ""))));
                                    return lines(
                                            Chart.xy(
                                                            measure.equals("path")
                                                                    ? "With path length"
                                                                    : "With distance",
                                                            measure.equals("path")
                                                                    ? "Path length"
                                                                    : "Distance on the ring",
                                                            "Mean |net effect|")
                                                    .set("logY", true)
                                                    .set("wholeX", true),
                                            Rows.of(decay),
                                            mode,
                                            "steps",
                                            "value");
                                })
                                .toList());
        page.heading("Sensitivity to dispersal and foraging")
                .charts(
                        3,
                        Stream.of("within_plus_to_minus", "between_plus_to_minus", "self_effect_elsewhere")
                                .map(name -> lines(
                                        Chart.xy("", "Foraging f", name.replace('_', ' ')),
                                        rows("sensitivity")
                                                .where(row ->
                                                        row.text("quantity").equals(name)),
                                        row -> "d = " + row.text("d"),
                                        "f",
                                        "value"))
                                .toList());
    }

    private Chart byMode(String title, String label, String... quantities) {
        Chart chart = Chart.xy(title, "Mode", label)
                .set("categories", rows("summary").by(row -> row.text("mode")).keySet());
        for (String quantity : quantities) {
            Rows rows = rows("summary").where(row -> row.text("quantity").equals(quantity));
            chart.dots(
                    quantity.replaceFirst(
                                    quantities.length > 1
                                            ? "^(within_|between_)(?=plus|minus)|.*modularity_|_connectance"
                                            : "^",
                                    "")
                            .replace('_', ' '),
                    new double[] {0, 1, 2},
                    rows.column("value"),
                    rows.bars("se"));
        }
        return chart;
    }

    private void bodySize() {
        Function<Table.Row, String> rate = row -> "d = " + Numbers.brief(row.number("d"));
        Function<Table.Row, String> exponent = row -> "z = " + row.text("z");
        List<Chart> two = new ArrayList<>(facets(
                rows("stability-by-patches"),
                rate,
                (title, facet) -> lines(
                        Chart.xy(title, "Share of patches stable alone", "Stable metacommunities, %")
                                .bounded(0, 100),
                        facet,
                        exponent,
                        "stable_patches",
                        "percent_stable")));
        two.add(lines(
                Chart.xy("All webs", "Dispersal rate d", "Stable metacommunities, %")
                        .set("logX", true),
                rows("stability"),
                exponent,
                "d",
                "percent_stable"));
        page.heading("Figure 2: local and regional stability").charts(3, two);
        Rows terms = rows("regression").where(row -> !row.text("term").equals("intercept"));
        // The terms have different units, so each is drawn over its range in the design: S, C, log10 d and z.
        double[] ranges = {20, 0.12, 4, 1.5};
        UnaryOperator<double[]> overRange = values -> IntStream.range(0, values.length)
                .mapToDouble(k -> values[k] * ranges[k])
                .toArray();
        page.heading("Figure 3: the logistic regression")
                .charts(
                        2,
                        List.of(Chart.xy(
                                        "Effects on the log-odds of stability",
                                        "Term",
                                        "Coefficient × the term's range")
                                .set(
                                        "categories",
                                        terms.by(row -> row.text("term")).keySet())
                                .set("guides", new double[] {0})
                                .dots(
                                        "coefficient",
                                        IntStream.range(0, terms.list().size())
                                                .asDoubleStream()
                                                .toArray(),
                                        overRange.apply(terms.column("coefficient")),
                                        overRange.apply(terms.bars("se")))));
        List<Chart> shuffled = new ArrayList<>(facets(
                rows("webs")
                        .where(row -> row.number("d") == 0.1
                                && row.number("z") != 0
                                && Double.isFinite(row.number("permuted_median"))
                                && row.number("web") <= 1000),
                exponent,
                (title, facet) -> Chart.xy(title + ", d = 0.1", "Leading eigenvalue", "Median after shuffling")
                        .dots("web", facet.column("leading"), facet.column("permuted_median"))
                        .set("diagonal", true)));
        shuffled.add(lines(
                Chart.xy("Changes of stability", "Mass exponent z", "Flipped by shuffling, %")
                        .bounded(0),
                rows("permutations"),
                rate,
                "z",
                "percent_flipped"));
        page.heading("Figures 4 and 5: dispersal rates shuffled among species").charts(3, shuffled);
        page.heading("The leading eigenvalue, in time")
                .charts(
                        2,
                        List.of(Chart.xy("Real part", "From the Jacobian", "From the nonlinear model")
                                .dots(
                                        "web",
                                        rows("in-time").column("real"),
                                        rows("in-time").column("simulated_real"))
                                .set("diagonal", true)));
    }
}
