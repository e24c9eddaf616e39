package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.Moments;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.scenario.Selection;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Progress;

/** The time series of one replicate, with a panel for each patch. */
final class TimeSeriesSections {
    private static final int MOST_PATCHES = 12;
    private static final int MOST_SPECIES = 30;
    private static final int MOST_STRETCHES = 600;
    private static final int STRETCHES_IN_ALL = 50_000;

    /** A series that moves by less than this share of its height looks flat on an axis that starts at zero. */
    static final double CALM_SHARE = 0.1;

    private TimeSeriesSections() {}

    static void add(Page page, StoredRun run, int row, Progress progress) {
        Recording recording = run.recording();
        Labels labels = run.labels();
        int written = recording.written(row);
        Selection recorded = recording.recorded().selection();
        Selection shown = new Selection(
                labels,
                StoredRun.spread(recorded.species(), MOST_SPECIES),
                StoredRun.spread(recorded.patches(), MOST_PATCHES));
        int[] populations = shown.populations();
        int[] places = recording.places(populations);
        int stretches = Math.min(MOST_STRETCHES, STRETCHES_IN_ALL / populations.length);
        List<Envelope> envelopes = Stream.generate(() -> new Envelope(written, stretches))
                .limit(populations.length)
                .toList();
        progress.begin("Thinning the time series");
        recording.scan(row, 0, written, (sample, time, values, first) -> {
            for (int k = 0; k < populations.length; k++) {
                envelopes.get(k).add(sample, time, values[first + places[k]]);
            }
            if (sample % 1024 == 0) {
                progress.advance(1024.0 / written);
            }
        });
        List<Chart> charts = written > 0 ? panels(run, row, shown, envelopes) : List.of();
        page.heading("Time series")
                .text("Replicate " + recording.number(row) + ", with " + Words.count(written, "sample")
                        + (run.failed().includes(row) ? " before it failed." : ".")
                        + (written > 2 * stretches
                                ? " Each of " + stretches
                                        + " stretches is drawn by its lowest and highest sample, so peaks survive."
                                : "")
                        + (recording.recorded().size() < labels.populations()
                                ? " The run recorded " + recording.recorded().size() + " of the " + labels.populations()
                                        + " populations."
                                : "")
                        + (populations.length < recording.recorded().size()
                                ? " Shown are " + shown.species().length + " of the "
                                        + (labels.abiotic().isEmpty() ? "species" : "variables") + " in "
                                        + shown.patches().length + " of the patches, evenly spread."
                                : "")
                        + (charts.size() > 1 ? " The panels share one y axis, except with a row for each species." : "")
                        + (shown.species().length > 1 ? " Click a name in a legend to hide its line." : ""));
        run.scenario().describe().ifPresent(page::text);
        page.charts(charts.size() <= 2 ? 1 : 2, charts);
    }

    /** Patches with the same series have one panel between them. */
    private static List<Chart> panels(StoredRun run, int row, Selection shown, List<Envelope> envelopes) {
        int species = shown.species().length;
        Map<List<List<Double>>, List<Integer>> alike = new LinkedHashMap<>();
        for (int p = 0; p < shown.patches().length; p++) {
            List<List<Double>> series = envelopes.subList(p * species, (p + 1) * species).stream()
                    .flatMap(envelope -> Stream.of(envelope.times(), envelope.values()))
                    .map(values -> Arrays.stream(values).boxed().toList())
                    .toList();
            alike.computeIfAbsent(series, key -> new ArrayList<>()).add(p);
        }
        List<String> quantities = Arrays.stream(shown.species())
                .mapToObj(run::quantity)
                .distinct()
                .toList();
        String quantity = quantities.size() > 1 ? "Biomass or value" : quantities.get(0);
        boolean summarised = run.recording().finished() && !run.failed().includes(row);
        List<Chart> charts = new ArrayList<>();
        for (List<Integer> equal : alike.values()) {
            List<String> names = equal.stream()
                    .map(p -> run.labels().patches().get(shown.patches()[p]))
                    .toList();
            Chart chart = Chart.xy(String.join(" = ", names), "Time", quantity)
                    .set("biomass", true)
                    .set("named", true)
                    .sharingY()
                    .mergingEqualLines();
            for (int s = 0; s < species; s++) {
                int population = run.labels().index(shown.patches()[equal.get(0)], shown.species()[s]);
                Envelope envelope = envelopes.get(equal.get(0) * species + s);
                DoubleSummaryStatistics range = Arrays.stream(envelope.values()).summaryStatistics();
                double mean = summarised ? run.file().numbers(Moments.MEAN, population, 1)[0] : range.getAverage();
                // Small fluctuations are sent as deviations, or seven digits would flatten them.
                double base = range.getMax() - range.getMin() < CALM_SHARE * range.getMax() ? mean : 0;
                chart.line(
                                run.labels().speciesOf(population),
                                envelope.times(),
                                Arrays.stream(envelope.values())
                                        .map(v -> v - base)
                                        .toArray())
                        .setOnSeries("base", base)
                        .setOnSeries("mean", mean);
            }
            charts.add(run.scenario().markOn(chart));
        }
        return charts;
    }
}
