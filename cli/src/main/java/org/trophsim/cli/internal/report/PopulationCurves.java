package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.trophsim.cli.internal.terminal.SweptAttractors;
import org.trophsim.cli.internal.terminal.TheoryLimits;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.validation.internal.job.AnalyzeJob;

/** The columns of a sweep's table as curves along its first factor. */
final class PopulationCurves {
    /** Four rows of three panels fill a screen. */
    static final int MOST_PANELS = 12;

    /** Colours and dashes tell this many curves apart. Of more populations, only one for each colour is drawn. */
    private static final int MOST_CURVES = 16;

    /** More values than this under one heading make the page slow to open. */
    private static final int MOST_ROWS_DRAWN = 40_000;

    /** The columns that have one value for a whole point. Their curves share a chart, where colours suffice. */
    private static final Set<String> OF_POINTS = Set.of("resilience", "period", "lyapunov_exponent");

    /** These can leap from one point to the next, so no line joins them. */
    private static final Set<String> LEAPING = Set.of("period", "lyapunov_exponent");

    private final Page page;
    private final Rows rows;
    private final SweepDesign design;

    PopulationCurves(Page page, Rows rows, SweepDesign design) {
        this.page = page;
        this.rows = rows;
        this.design = design;
    }

    void add(String column) {
        Rows known = rows.where(row -> Double.isFinite(row.number(column)));
        if (known.list().isEmpty()) {
            return;
        }
        String label = column.equals("cv")
                ? "Coefficient of variation"
                : column.substring(0, 1).toUpperCase(Locale.ROOT)
                        + column.substring(1).replace('_', ' ');
        boolean ofPoints = OF_POINTS.contains(column);
        Map<String, Rows> treatments = design.combinations(known, 1, SweepDesign.LONGEST_LEGEND);
        boolean together = ofPoints && treatments.size() <= CurvePanels.COLOURS;
        Map<String, Rows> facets =
                together ? Map.of("", known) : design.combinations(known, 1, SweepDesign.LONGEST_TITLE);
        int count = ofPoints ? 1 : known.by(PopulationCurves::population).size();
        int most = Math.max(
                1,
                Math.min(
                        count > MOST_CURVES ? CurvePanels.COLOURS : MOST_CURVES,
                        MOST_ROWS_DRAWN / (design.along().size() * Math.min(MOST_PANELS, facets.size()))));
        Map<String, List<Curve>> panels = new LinkedHashMap<>();
        facets.entrySet().stream()
                .limit(MOST_PANELS)
                .forEach(facet -> panels.put(
                        facet.getKey().isEmpty() ? label : facet.getKey(),
                        ofPoints
                                ? ofPoints(together ? treatments : Map.of(label, facet.getValue()), column)
                                : ofPopulations(facet.getValue(), column, most)));
        List<Curve> all = panels.values().stream().flatMap(List::stream).toList();
        CurvePanels drawing = new CurvePanels(design.along(), scale(all, column), !LEAPING.contains(column), all);
        List<Chart> charts = panels.entrySet().stream()
                .map(panel -> drawing.draw(panel.getKey(), label, panel.getValue()))
                .toList();
        page.heading(label)
                .text(design.along().against()
                        + design.order(together ? "curves" : "panels", 1)
                        + (charts.size() > 1 ? " They share one y axis." : "")
                        + scope(column)
                        + meaning(column)
                        + design.averaging()
                        + (design.seeds().isEmpty() || ofPoints
                                ? ""
                                : " Where a seed draws the web, one name stands for a different species in each draw.")
                        + (all.stream().anyMatch(Curve::hasBars) ? " Bars reach two standard errors." : "")
                        + drawing.note()
                        + (count > most ? " Shown are the first " + most + " of " + count + " populations." : "")
                        + omitted(facets.size(), MOST_PANELS))
                .charts(across(charts.size()), charts);
    }

    static int across(int panels) {
        return panels == 3 || panels > 4 ? 3 : 2;
    }

    static String omitted(int combinations, int most) {
        return combinations > most ? " These are the first " + most + " of " + combinations + " combinations." : "";
    }

    static String population(Table.Row row) {
        return row.text("species") + ", " + row.text("patch");
    }

    private Curve curve(String name, Rows own, String column) {
        return design.curve(name, own, column, column + "_se").withErrorsTimes(2);
    }

    private List<Curve> ofPoints(Map<String, Rows> treatments, String column) {
        return treatments.entrySet().stream()
                .map(entry -> curve(
                        entry.getKey().isEmpty() ? column.replace('_', ' ') : entry.getKey(), entry.getValue(), column))
                .toList();
    }

    private List<Curve> ofPopulations(Rows facet, String column, int most) {
        boolean patches = facet.by(row -> row.text("patch")).size() > 1;
        return facet.by(PopulationCurves::population).values().stream()
                .limit(most)
                .map(own -> {
                    Table.Row first = own.list().get(0);
                    return curve(patches ? population(first) : first.text("species"), own, column)
                            .of(first.text("species"), first.text("patch"));
                })
                .toList();
    }

    private static SharedScale scale(List<Curve> curves, String column) {
        DoubleSummaryStatistics values =
                curves.stream().flatMapToDouble(Curve::values).summaryStatistics();
        DoubleSummaryStatistics reach =
                curves.stream().flatMapToDouble(Curve::reach).summaryStatistics();
        if (column.startsWith("synchrony")) {
            // It is a correlation, so it is read against 0 and 1.
            return new SharedScale(values.getMin() < -SharedScale.ROUNDING ? -1 : 0, 1, false);
        }
        if (SharedScale.spansDecades(values)) {
            values.accept(reach.getMax());
            return SharedScale.decades(values);
        }
        return SharedScale.linear(reach);
    }

    /** The two kinds of synchrony agree for two patches. Only an analysis has an equilibrium. */
    private String meaning(String column) {
        if (column.equals("synchrony")) {
            return Arrays.stream(rows.column("equilibrium")).anyMatch(Double::isFinite)
                    ? " Synchrony is a population's mean correlation with its species in each other patch."
                    : " Synchrony is a population's correlation with the total of its species in the other patches.";
        }
        if (column.equals("resilience")) {
            return " Resilience is the rate at which the slowest disturbance dies away, and is negative if one grows.";
        }
        return column.equals(AnalyzeJob.WITH_REST) ? " " + TheoryLimits.WITH_REST : "";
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
                " It is the largest, measured where the model reaches neither an equilibrium nor a cycle.";
            default -> " It is given where the model settles at an equilibrium.";
        };
    }
}
