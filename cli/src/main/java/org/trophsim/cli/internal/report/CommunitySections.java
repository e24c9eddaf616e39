package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.CommunitySummary;
import org.trophsim.cli.internal.terminal.SweptCommunity;
import org.trophsim.simulator.internal.measure.CommunityMeasure;
import org.trophsim.simulator.internal.run.VanishingPopulations;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.CommunityTable;

/** The community measures: a table for one scenario, and for a sweep a plot of each against a swept key. */
final class CommunitySections {
    /** The two scales of variability whose ratio is beta. They share a plot where no other key needs the colours. */
    private static final List<CommunityMeasure> PAIRED = List.of(CommunityMeasure.ALPHA_CV, CommunityMeasure.GAMMA_CV);

    /** More categories than this need the whole width of the page for their names. */
    private static final int MOST_NARROW_CATEGORIES = 30;

    private final SweepDesign design;
    private final Map<String, Rows> treatments;
    private final List<Chart> charts = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private boolean bars;

    private CommunitySections(Table points, SweepDesign design) {
        this.design = design;
        treatments = design.combinations(Rows.of(points), 1, SweepDesign.LONGEST_LEGEND);
    }

    static void addSummary(Page page, ResultFile file) {
        CommunitySummary.of(file).ifPresent(summary -> {
            page.heading("Community measures").text(summary.caption());
            if (VanishingPopulations.replicatesIn(file) > 0) {
                page.verdict("inconclusive", VanishingPopulations.WARNING);
            }
            page.table(summary.table(), summary.table().columns());
        });
    }

    static void addSweep(Page page, ResultFile file, SweepDesign design) {
        SweptCommunity.of(file).ifPresent(community -> {
            page.heading("Community measures").text(community.caption());
            community.warning().ifPresent(warning -> page.verdict("inconclusive", warning));
            if (community.varying().isEmpty()) {
                return;
            }
            new CommunitySections(community.points(), design).plot(page, community.varying());
            Table table = new Table();
            community
                    .readable(community.varying(), "\u00b1")
                    .rows()
                    .forEach(row -> design.label(table.row().with(row), row, community.keys()));
            page.table(table, table.columns());
        });
    }

    private void plot(Page page, List<CommunityMeasure> measures) {
        boolean paired = treatments.size() == 1 && measures.contains(CommunityMeasure.BETA);
        measures.stream()
                .filter(measure -> !(paired && PAIRED.contains(measure)))
                .sorted(Comparator.comparingInt(measure -> rank(measure, paired)))
                .forEach(measure -> {
                    if (paired && measure == CommunityMeasure.BETA) {
                        draw(
                                "Alpha and gamma variability",
                                "Coefficient of variation",
                                PAIRED.stream().flatMap(this::curves).toList(),
                                false);
                    }
                    draw(
                            measure.title(),
                            measure.key(),
                            curves(measure).toList(),
                            measure == CommunityMeasure.PERSISTENCE);
                });
        SweptAxis axis = design.along();
        page.text(axis.against()
                        + design.order("curves", 1)
                        + (axis.isSeed() ? " Each dot is one point of the sweep." : "")
                        + (bars ? " Bars reach one standard error to either side." : "")
                        + PopulationCurves.omitted(treatments.size(), CurvePanels.COLOURS))
                .charts(!axis.isQuantity() && axis.size() > MOST_NARROW_CATEGORIES ? 1 : 2, charts);
        notes.forEach(page::text);
    }

    /** What a sweep is most likely to be about comes first. */
    private static int rank(CommunityMeasure measure, boolean paired) {
        return switch (measure) {
            case SECONDARY_EXTINCTIONS -> 0;
            case PERSISTENCE -> 1;
            case BETA -> paired ? 2 : 3;
            default -> 3;
        };
    }

    private Stream<Curve> curves(CommunityMeasure measure) {
        return treatments.entrySet().stream()
                .limit(CurvePanels.COLOURS)
                .map(treatment -> design.curve(
                        treatment.getKey().isEmpty() ? measure.key() : treatment.getKey(),
                        treatment.getValue(),
                        measure.key(),
                        CommunityTable.errorColumn(measure)));
    }

    /** No measure is negative, so each axis starts at zero. A share is drawn on the whole of its usual range. */
    private void draw(String title, String label, List<Curve> curves, boolean share) {
        DoubleSummaryStatistics reach = curves.stream()
                .flatMapToDouble(Curve::reach)
                .filter(end -> end > 0)
                .summaryStatistics();
        reach.accept(0);
        SharedScale scale =
                share && curves.stream().flatMapToDouble(Curve::values).noneMatch(value -> value > 1)
                        ? new SharedScale(0, 1, false)
                        : SharedScale.linear(reach);
        CurvePanels drawing = new CurvePanels(design.along(), scale, true, curves);
        charts.add(drawing.draw(title, label, curves));
        bars |= curves.stream().anyMatch(Curve::hasBars);
        if (!drawing.note().isEmpty()) {
            notes.add(title + ":" + drawing.note());
        }
    }
}
