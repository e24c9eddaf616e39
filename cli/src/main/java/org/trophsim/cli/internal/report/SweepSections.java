package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.SweptAttractors;
import org.trophsim.cli.internal.terminal.TheoryLimits;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;
import org.trophsim.validation.internal.check.Check;
import org.trophsim.validation.internal.check.Checks;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.job.AnalyzeJob;

/** A sweep's results as curves along its longest numeric axis, with a plot for each combination of the other keys. */
final class SweepSections {
    private static final int MOST_PLOTS = 12;
    private static final int MOST_CURVES = 16;
    private static final int MOST_ROWS_DRAWN = 40_000;

    private static final Map<String, String> PHRASES = Map.of(
            "agrees",
            "linear theory describes the simulation at %s",
            "disagrees",
            "theory and simulation disagree at %s",
            "inconclusive",
            "the check cannot tell at %s",
            "done",
            "%s finished",
            "failed",
            "%s failed");

    /** The columns that have one value for a whole point. */
    private static final Set<String> OF_POINTS = Set.of("resilience", "period", "lyapunov_exponent");

    private final Page page;
    private final Rows rows;
    private final String axis;
    private final List<String> others;

    private SweepSections(Page page, Rows rows, List<String> keys) {
        this.page = page;
        this.rows = rows;
        axis = keys.stream()
                .filter(key -> Arrays.stream(rows.column(key)).allMatch(Double::isFinite))
                .reduce((a, b) -> distinct(rows, a) > distinct(rows, b) ? a : b)
                .orElse("point");
        others = axis.equals("point")
                ? List.of()
                : keys.stream().filter(key -> !key.equals(axis)).toList();
    }

    private static long distinct(Rows rows, String key) {
        return Arrays.stream(rows.column(key)).distinct().count();
    }

    static void add(Page page, ResultFile file) {
        Table table = Table.load(file, Sweep.TABLE);
        List<String> keys = file.texts(Sweep.KEYS);
        Rows all = Rows.of(table);
        SweepSections sections = new SweepSections(page, all, keys);
        boolean validation = table.columns().contains("verdict");
        Map<String, Rows> outcomes = all.by(row -> row.text(row.text("verdict").isEmpty() ? "status" : "verdict"));
        page.verdict(
                !validation
                        ? ""
                        : outcomes.containsKey("disagrees")
                                ? "disagrees"
                                : outcomes.keySet().equals(Set.of("agrees")) ? "agrees" : "inconclusive",
                "Of " + Words.count(distinct(all, "point"), "point") + ", "
                        + outcomes.entrySet().stream()
                                .map(outcome -> PHRASES.getOrDefault(outcome.getKey(), "")
                                        .formatted(distinct(outcome.getValue(), "point")))
                                .collect(Collectors.joining("; "))
                        + "."
                        + SweptAttractors.census(table)
                                .map(census -> " " + census)
                                .orElse(""));
        Table reasons = new Table();
        all.where(row -> !row.text("reason").isEmpty() && (validation || !SweptAttractors.moves(row)))
                .by(row -> row.text("point"))
                .values()
                .forEach(point -> reasons.row().with(point.list().get(0)));
        BifurcationSections.add(page, file, all);
        if (reasons.size() > 0) {
            if (file.has(BifurcationDiagram.SCALE)) {
                page.heading("Remarks on points");
            }
            page.table(
                    reasons,
                    Stream.of(List.of("point"), keys, List.of("reason"))
                            .flatMap(List::stream)
                            .toList());
        }
        TheoryLimits.ofSweep(file, table).forEach(page::text);
        if (validation) {
            sections.errors(
                    IntStream.range(0, file.children(PartitionedJob.POINTS).size())
                            .mapToObj(point -> file.group(PartitionedJob.group(point)))
                            .filter(point -> point.has(Outcome.TOLERANCE))
                            .mapToDouble(point -> point.number(Outcome.TOLERANCE))
                            .findFirst()
                            .orElseThrow());
        }
        CommunitySections.addSweep(page, file);
        if (TheoryLimits.showsWithRest(table)) {
            sections.curves(AnalyzeJob.WITH_REST);
        }
        for (String column :
                List.of("synchrony", "cv", "mean", "equilibrium", "resilience", "period", "lyapunov_exponent")) {
            sections.curves(column);
        }
    }

    private void plots(String heading, String note, BiFunction<String, Rows, Chart> draw) {
        Map<String, Rows> facets = rows.by(Rows.naming(others));
        List<Chart> charts = facets.entrySet().stream()
                .limit(MOST_PLOTS)
                .map(facet -> draw.apply(facet.getKey(), facet.getValue().sortedBy(axis))
                        .set("logX", rows.spansDecades(axis)))
                .toList();
        page.heading(heading)
                .text(note
                        + (facets.size() > MOST_PLOTS
                                ? " These are the first " + MOST_PLOTS + " of " + facets.size() + " combinations."
                                : ""))
                .charts(charts.size() > 4 ? 3 : 2, charts);
    }

    private void errors(double tolerance) {
        List<String> checks = Checks.with(Checks.names().stream()
                        .filter(name ->
                                Arrays.stream(rows.column(name + "_error")).anyMatch(Double::isFinite))
                        .toList())
                .stream()
                .map(Check::name)
                .toList();
        plots(
                "Largest errors",
                "Each check's largest error, with its margin. The dashed line is the tolerance.",
                (title, facet) -> {
                    Chart chart =
                            Chart.xy(title, axis, "Largest error").bounded(0).set("guides", new double[] {tolerance});
                    for (String check : checks) {
                        chart.dots(
                                check,
                                facet.column(axis),
                                facet.column(check + "_error"),
                                facet.column(check + "_margin"));
                    }
                    return chart;
                });
    }

    /** The two agree for two patches. Only an analysis has an equilibrium. */
    private String synchronyMeaning() {
        return Arrays.stream(rows.column("equilibrium")).anyMatch(Double::isFinite)
                ? " It is a population's mean correlation with its species in each other patch."
                : " It is a population's correlation with the total of its species in the other patches.";
    }

    /** Says which points have a column, if some are cycles or chaos. */
    private String scope(String column) {
        if (rows.list().stream().noneMatch(SweptAttractors::moves)) {
            return "";
        }
        return switch (column) {
            case "mean" -> " It is the mean over time, where the model does not come to rest.";
            case "period" -> " It is given where the model settles on a cycle.";
            case "lyapunov_exponent" ->
                " It is the largest, measured where the model reaches neither an equilibrium nor a cycle. Bars reach two standard errors.";
            default -> " It is given where the model settles at an equilibrium.";
        };
    }

    /** One row for each point of a plot. A point with another kind of attractor keeps its empty cell, which breaks the line. */
    private static Rows withGaps(Rows facet, Rows known, Predicate<Table.Row> sameCurve) {
        Rows kept = facet.list().stream().anyMatch(SweptAttractors::moves) ? facet.where(sameCurve) : known;
        return new Rows(kept.by(row -> row.text("point")).values().stream()
                .map(same -> same.list().get(0))
                .toList());
    }

    private void curves(String column) {
        if (Arrays.stream(rows.column(column)).noneMatch(Double::isFinite)) {
            return;
        }
        String label = column.equals("cv")
                ? "Coefficient of variation"
                : column.substring(0, 1).toUpperCase(Locale.ROOT)
                        + column.substring(1).replace('_', ' ');
        Function<Table.Row, String> curve = row ->
                OF_POINTS.contains(column) ? column.replace('_', ' ') : row.text("species") + ", " + row.text("patch");
        Predicate<Table.Row> known = row -> Double.isFinite(row.number(column));
        List<String> species =
                List.copyOf(rows.where(known).by(row -> row.text("species")).keySet());
        List<String> patches =
                List.copyOf(rows.where(known).by(row -> row.text("patch")).keySet());
        int count = rows.where(known).by(curve).size();
        int most = (int) Math.max(1, Math.min(MOST_CURVES, MOST_ROWS_DRAWN / distinct(rows, "point")));
        plots(
                label,
                "Against " + axis + "." + scope(column) + (column.equals("synchrony") ? synchronyMeaning() : "")
                        + (column.equals(AnalyzeJob.WITH_REST) ? " " + TheoryLimits.WITH_REST : "")
                        + (count > most ? " Shown are the first " + most + " of " + count + " populations." : ""),
                (title, facet) -> {
                    Chart chart = Chart.xy(title, axis, label)
                            .set("logY", rows.spansDecades(column) && !column.startsWith("synchrony"));
                    facet.where(known).by(curve).entrySet().stream().limit(most).forEach(entry -> {
                        Rows points = withGaps(
                                facet, entry.getValue(), row -> curve.apply(row).equals(entry.getKey()));
                        // Seeds have no order, so a line between them would mean nothing.
                        if (axis.endsWith("seed") || axis.equals("point")) {
                            chart.dots(entry.getKey(), points.column(axis), points.column(column));
                        } else if (column.equals("period") || column.equals("lyapunov_exponent")) {
                            // Both can leap from one point to the next.
                            chart.dots(
                                    entry.getKey(),
                                    points.column(axis),
                                    points.column(column),
                                    points.bars(column + "_se"));
                        } else {
                            Table.Row first = points.list().get(0);
                            chart.line(entry.getKey(), points.column(axis), points.column(column));
                            if (species.size() > 1 && species.size() <= 8 && !OF_POINTS.contains(column)) {
                                chart.setOnSeries("colour", species.indexOf(first.text("species")))
                                        .setOnSeries("dash", patches.indexOf(first.text("patch")));
                            }
                        }
                    });
                    return chart;
                });
    }
}
