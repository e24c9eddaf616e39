package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/** Survival curves of the species, in the landscape as a whole and in single patches. */
final class SurvivalSections {
    /** Eight colours, solid and dashed, tell so many curves apart. */
    private static final int MOST_SPECIES = 16;

    private SurvivalSections() {}

    static void add(Page page, StoredRun run, Survival survival) {
        List<Integer> afflicted = survival.afflicted();
        if (afflicted.isEmpty()) {
            return;
        }
        int count = run.labels().speciesCount();
        List<Integer> shown = (count <= MOST_SPECIES
                        ? IntStream.range(0, count).boxed()
                        : afflicted.stream().limit(MOST_SPECIES).sorted())
                .toList();
        boolean regional = !survival.regional().isEmpty();
        // In one patch that is never recolonised, the two kinds of curve are the same.
        boolean local = survival.localLosses() > 0
                && (!regional || run.labels().patchCount() > 1 || survival.recolonised() > 0);
        List<Chart> charts = new ArrayList<>();
        page.heading("Survival");
        if (regional) {
            charts.add(chart(run, "Species not yet lost for good", "Share of replicates", survival.regional(), shown));
            page.text(
                    "A species is lost for good at its last extinction in any patch, if it is absent from them all at the end. An absence from which it returned does not count.");
        }
        if (local) {
            charts.add(chart(
                    run, "Populations that have never gone extinct", "Share of populations", survival.local(), shown));
            page.text(
                    "A population is a species in one patch of one replicate. Those present at the start leave their curve at their first extinction, and do not rejoin it, so it is not the share of patches occupied."
                            + " Of the " + survival.localLosses() + " that went extinct, "
                            + (regional ? "" : "at least ") + survival.recolonised() + " were recolonised.");
        }
        page.text("The curves are over " + Words.count(run.failed().others().count(), "replicate")
                        + (run.failed().any() ? ", without those that failed" : "")
                        + ". What survives to time " + Numbers.brief(survival.end())
                        + " is censored there, and nothing is known of it afterwards."
                        + (regional
                                ? ""
                                : " This file has no final state, so it cannot tell when a species left the whole landscape.")
                        + (shown.size() < count
                                ? " Shown are the " + shown.size() + " species with most losses, of " + afflicted.size()
                                        + " with any."
                                : ""))
                .charts(2, charts);
    }

    private static Chart chart(
            StoredRun run, String title, String axis, List<SurvivalCurve> curves, List<Integer> shown) {
        Chart chart =
                Chart.xy(title, "Time", axis).bounded(0, 1).set("named", true).mergingEqualLines();
        for (int k = 0; k < shown.size(); k++) {
            SurvivalCurve curve = curves.get(shown.get(k));
            if (curve.watched() > 0) {
                chart.line(run.labels().species().get(shown.get(k)), curve.times(), curve.shares())
                        .setOnSeries("colour", k);
            }
        }
        return run.scenario().markOn(chart);
    }
}
