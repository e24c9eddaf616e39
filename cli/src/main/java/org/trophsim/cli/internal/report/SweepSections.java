package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.BifurcationSummary;
import org.trophsim.cli.internal.terminal.SweptAttractors;
import org.trophsim.cli.internal.terminal.TheoryLimits;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.validation.internal.check.Check;
import org.trophsim.validation.internal.check.Checks;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.job.AnalyzeJob;

/** The page of a sweep: what was found, and then the figures that show it. */
final class SweepSections {
    private SweepSections() {}

    static void add(Page page, ResultFile file) {
        Table table = Table.load(file, Sweep.TABLE);
        List<String> keys = file.texts(Sweep.KEYS);
        Rows all = Rows.of(table);
        SweepDesign design = SweepDesign.of(all, keys);
        boolean validation = table.columns().contains("verdict");
        SweepFindings.add(page, file, table, design);
        explainLabels(page, design);
        // A diagram in which nothing changes is no headline.
        boolean diagramLeads = BifurcationSummary.of(file)
                .filter(summary -> summary.changes().size() > 0)
                .isPresent();
        if (diagramLeads) {
            BifurcationSections.add(page, file, all);
        }
        TheoryLimits.ofSweep(file, table).forEach(page::text);
        if (validation) {
            IntStream.range(0, file.children(PartitionedJob.POINTS).size())
                    .mapToObj(point -> file.group(PartitionedJob.group(point)))
                    .filter(point -> point.has(Outcome.TOLERANCE))
                    .mapToDouble(point -> point.number(Outcome.TOLERANCE))
                    .findFirst()
                    .ifPresent(tolerance -> errors(page, all, design, tolerance));
        }
        HeatMapSections.add(page, file, all, design);
        CommunitySections.addSweep(page, file, design);
        PopulationCurves curves = new PopulationCurves(page, all, design);
        if (TheoryLimits.showsWithRest(table)) {
            curves.add(AnalyzeJob.WITH_REST);
        }
        List.of("synchrony", "cv", "mean", "equilibrium", "resilience", "period", "lyapunov_exponent")
                .forEach(curves::add);
        if (!diagramLeads) {
            BifurcationSections.add(page, file, all);
        }
        remarks(page, all.where(row -> validation || !SweptAttractors.moves(row)), design, keys);
    }

    private static void explainLabels(Page page, SweepDesign design) {
        Table labels = new Table();
        design.all().forEach(axis -> axis.explain(labels));
        if (labels.size() > 0) {
            page.text("On this page, short labels stand for these swept values.")
                    .table(labels, labels.columns());
        }
    }

    private static void remarks(Page page, Rows rows, SweepDesign design, List<String> keys) {
        Table reasons = new Table();
        for (Rows point : rows.where(row -> !row.text("reason").isEmpty())
                .by(row -> row.text("point"))
                .values()) {
            Table.Row first = point.list().get(0);
            design.label(reasons.row().with(first), first, keys);
        }
        if (reasons.size() > 0) {
            page.heading("Remarks on points")
                    .table(
                            reasons,
                            Stream.of(List.of("point"), keys, List.of("reason"))
                                    .flatMap(List::stream)
                                    .toList());
        }
    }

    /** Errors are not averaged over seeds, since each point has its own verdict. */
    private static void errors(Page page, Rows rows, SweepDesign design, double tolerance) {
        List<String> checks = Checks.with(Checks.names().stream()
                        .filter(name ->
                                Arrays.stream(rows.column(name + "_error")).anyMatch(Double::isFinite))
                        .toList())
                .stream()
                .map(Check::name)
                .toList();
        DoubleSummaryStatistics reach = DoubleStream.of(0, tolerance).summaryStatistics();
        for (String check : checks) {
            new Curve(check, rows.column(check + "_error"), rows.column(check + "_margin"))
                    .reach()
                    .filter(end -> end > 0)
                    .forEach(reach);
        }
        SweptAxis axis = design.along();
        double[] positions = axis.positions();
        Map<String, Rows> facets = design.combinations(rows, 1, SweepDesign.LONGEST_TITLE);
        List<Chart> charts = new ArrayList<>();
        facets.entrySet().stream().limit(PopulationCurves.MOST_PANELS).forEach(facet -> {
            Rows points = facet.getValue();
            Chart chart = SharedScale.linear(reach)
                    .apply(axis.chart(facet.getKey().isEmpty() ? "Largest errors" : facet.getKey(), "Largest error"))
                    .set("guides", new double[] {tolerance});
            double[] x = points.list().stream()
                    .mapToDouble(row -> positions[axis.place(row)])
                    .toArray();
            checks.forEach(
                    check -> chart.dots(check, x, points.column(check + "_error"), points.column(check + "_margin")));
            charts.add(chart);
        });
        page.heading("Largest errors")
                .text("Each check's largest error, with its margin. The dashed line is the tolerance."
                        + design.order("panels", 1)
                        + (charts.size() > 1 ? " They share one y axis." : "")
                        + (design.seeds().isEmpty() ? "" : " Each seed has its own dots.")
                        + PopulationCurves.omitted(facets.size(), PopulationCurves.MOST_PANELS))
                .charts(PopulationCurves.across(charts.size()), charts);
    }
}
