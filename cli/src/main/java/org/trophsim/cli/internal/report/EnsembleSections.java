package org.trophsim.cli.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.text.Words;

/** Each species' median over replicates against time, within bands of quantiles. */
final class EnsembleSections {
    /** With fewer replicates, the quartiles would lean on the two extreme ones. */
    private static final int FEWEST_FOR_QUARTILES = 5;

    /** With fewer replicates, less than one is expected beyond each edge of the band from 5% to 95%. */
    private static final int FEWEST_FOR_TAILS = 20;

    private static final double INNER_OPACITY = 0.35;
    private static final double OUTER_OPACITY = 0.16;

    private EnsembleSections() {}

    static void add(Page page, StoredRun run, EnsembleTotals totals) {
        int[] varying = IntStream.range(0, totals.species().length)
                .filter(totals::replicatesDiffer)
                .toArray();
        if (totals.replicates() < FEWEST_FOR_QUARTILES || totals.times().length < 2 || varying.length == 0) {
            return;
        }
        boolean tails = totals.replicates() >= FEWEST_FOR_TAILS;
        boolean calm = Arrays.stream(varying).allMatch(k -> isCalm(totals, k));
        List<Chart> charts = Arrays.stream(varying)
                .mapToObj(k -> panel(run, totals, k, tails, calm))
                .toList();
        long finished = run.failed().others().count();
        long failed = run.recording().replicates() - finished;
        int recorded = run.recording().recorded().selection().species().length;
        page.heading("Across replicates")
                .text("Each panel has one variable" + EnsembleTotals.scope(run) + ". The line is the median of "
                        + (totals.replicates() < finished ? "the first " + totals.replicates() + " of " : "") + finished
                        + " replicates at each time. "
                        + (tails
                                ? "The dark band holds the middle 50% of them, and the pale one the middle 90%."
                                : "The band holds the middle 50% of them.")
                        + " This is the spread of replicates, and no confidence interval. Any cycles that drift out of step between replicates flatten the median."
                        + (failed > 0
                                ? " Left out at all times: " + Words.count(failed, "replicate") + " that failed."
                                : "")
                        + (totals.times().length < run.recording().samples()
                                ? " Drawn are " + totals.times().length + " of the "
                                        + run.recording().samples()
                                        + " samples, evenly spread, so faster changes are missed."
                                : "")
                        + (charts.size() < recorded
                                ? " Shown are " + charts.size() + " of the " + recorded + " recorded variables."
                                : "")
                        + (charts.size() < 2
                                ? ""
                                : calm
                                        ? " The panels share one y axis."
                                        : " Each panel has its own y axis, which includes zero."))
                .charts(charts.size() == 1 ? 1 : 2, charts);
    }

    private static boolean isCalm(EnsembleTotals totals, int k) {
        double highest = Arrays.stream(totals.quantile(k, 1)).max().orElseThrow();
        return highest - Arrays.stream(totals.quantile(k, 0)).min().orElseThrow()
                < TimeSeriesSections.CALM_SHARE * highest;
    }

    private static Chart panel(StoredRun run, EnsembleTotals totals, int k, boolean tails, boolean calm) {
        int species = totals.species()[k];
        double usual = Arrays.stream(totals.quantile(k, 0.5)).average().orElseThrow();
        DoubleUnaryOperator shown = total -> calm ? 100 * (total / usual - 1) : total;
        DoubleFunction<double[]> quantile =
                share -> Arrays.stream(totals.quantile(k, share)).map(shown).toArray();
        Chart chart = Chart.xy(
                run.labels().species().get(species),
                "Time",
                calm ? "Deviation from the average median, %" : run.quantity(species));
        chart.line("median", totals.times(), quantile.apply(0.5)).setOnSeries("colour", 0);
        chart.band("25% to 75%", totals.times(), quantile.apply(0.25), quantile.apply(0.75), INNER_OPACITY)
                .setOnSeries("colour", 0);
        if (tails) {
            chart.band("5% to 95%", totals.times(), quantile.apply(0.05), quantile.apply(0.95), OUTER_OPACITY)
                    .setOnSeries("colour", 0);
        }
        return run.scenario().markOn(calm ? chart.sharingY() : chart.set("fromZero", true));
    }
}
