package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.Moments;

/** Maps of the patches, for the species that differ most between them. */
final class MapSections {
    private static final int MOST_SPECIES = 6;

    /** Two patches make no pattern that the table does not show as well. */
    private static final int FEWEST_PATCHES = 3;

    /** Differences below this share of the largest value do not show on a scale of colour that starts at zero. */
    private static final double VISIBLE_SHARE = 0.05;

    /** Up to so many patches, report-map.js draws shapes that can tell their names. */
    private static final int MOST_NAMED = 400;

    private MapSections() {}

    /** One species' value in each patch. */
    static double[] byPatch(Labels labels, double[] state, int species) {
        return IntStream.range(0, labels.patchCount())
                .mapToDouble(patch -> state[labels.index(patch, species)])
                .toArray();
    }

    /** The range of some values, as a share of the largest in size. */
    static double contrast(double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return (range.getMax() - range.getMin())
                / Math.max(Double.MIN_NORMAL, Math.max(range.getMax(), -range.getMin()));
    }

    /** The map is of one moment in one replicate, since averages wash out patterns that move or arise by chance. */
    static void add(Page page, StoredRun run, int row) {
        Labels labels = run.labels();
        if (labels.patchCount() < FEWEST_PATCHES) {
            return;
        }
        Optional<double[]> atEnd = run.finalState(row);
        double[] state = atEnd.orElseGet(() -> run.file().numbers(Moments.MEAN));
        double[] contrasts = IntStream.range(0, labels.speciesCount())
                .mapToDouble(s -> contrast(byPatch(labels, state, s)))
                .toArray();
        PatchLayout layout = PatchLayout.of(run.file(), labels.patchCount());
        List<Chart> charts = IntStream.range(0, contrasts.length)
                .filter(s -> contrasts[s] > VISIBLE_SHARE)
                .boxed()
                .sorted(Comparator.comparingDouble(s -> -contrasts[s]))
                .limit(MOST_SPECIES)
                .sorted()
                .map(s -> Chart.patchMap(
                                run.quantity(s) + " of " + labels.species().get(s), layout, byPatch(labels, state, s))
                        .set("living", !labels.isAbiotic(s))
                        .set("labels", labels.patchCount() <= MOST_NAMED ? labels.patches() : List.of()))
                .toList();
        if (!charts.isEmpty()) {
            page.heading("Map of the patches")
                    .text((atEnd.isPresent()
                                    ? "Replicate " + run.recording().number(row) + " at the end of the run. "
                                    : "Means over time and replicates. ")
                            + layout.caption()
                            + " Each map has its own scale of colour, which includes zero. A patch without the species is grey."
                            + (charts.size() < contrasts.length
                                    ? " Shown are the " + charts.size() + " of " + contrasts.length
                                            + " variables that differ most between patches."
                                    : ""))
                    .charts(2, charts);
        }
    }
}
