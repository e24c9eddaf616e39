package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.web.FoodWeb;

/** One variable against another, in one replicate. */
final class PhasePlaneSections {
    private static final int MOST_PANELS = 4;

    /** Skipping samples would draw chords across a cycle, so a longer run is shown by so many consecutive samples at its end. */
    private static final int MOST_SAMPLES = 4_000;

    /** Fewer samples than this trace no shape. */
    private static final int FEWEST_SAMPLES = 20;

    /** Where the mean step between samples exceeds this share of the range, lines between them would not follow the path. */
    private static final double COARSE_STEP = 0.1;

    /** Without a food web to say who eats whom, only a model this small has pairs that are likely to interact. */
    private static final int MOST_WITHOUT_WEB = 3;

    private static final int END_MARK_SIZE = 11;

    private PhasePlaneSections() {}

    /** The recorded pairs of prey and predator, or in a small model of any two variables. */
    private static List<int[]> pairs(StoredRun run) {
        List<Integer> species = Arrays.stream(
                        run.recording().recorded().selection().species())
                .sorted()
                .boxed()
                .toList();
        if (run.file().has(FoodWeb.PREY)) {
            double[] prey = run.file().numbers(FoodWeb.PREY);
            double[] predator = run.file().numbers(FoodWeb.PREDATOR);
            // A few links picked from a large web would say nothing of the rest.
            List<int[]> links = IntStream.range(0, prey.length)
                    .mapToObj(k -> new int[] {(int) prey[k], (int) predator[k]})
                    .filter(pair -> pair[0] != pair[1] && species.contains(pair[0]) && species.contains(pair[1]))
                    .limit(MOST_PANELS + 1)
                    .toList();
            return links.size() > MOST_PANELS ? List.of() : links;
        }
        return species.size() > MOST_WITHOUT_WEB
                ? List.of()
                : species.stream()
                        .flatMap(a -> species.stream().filter(b -> b > a).map(b -> new int[] {a, b}))
                        .toList();
    }

    static void add(Page page, StoredRun run, int row) {
        Recording recording = run.recording();
        List<int[]> pairs = pairs(run);
        int count = Math.min(recording.samples(), MOST_SAMPLES);
        if (pairs.isEmpty() || count < FEWEST_SAMPLES) {
            return;
        }
        int[] recorded = recording.recorded().selection().patches();
        int[] patches = pairs.size() == 1 ? StoredRun.spread(recorded, MOST_PANELS) : new int[] {recorded[0]};
        int[] populations = Arrays.stream(patches)
                .flatMap(patch -> pairs.stream()
                        .flatMapToInt(Arrays::stream)
                        .map(s -> run.labels().index(patch, s)))
                .toArray();
        int[] places = recording.places(populations);
        double[][] paths = new double[places.length][count];
        double[] times = new double[count];
        int from = recording.samples() - count;
        recording.scan(row, from, from + count, (sample, time, values, first) -> {
            times[sample - from] = time;
            for (int k = 0; k < places.length; k++) {
                paths[k][sample - from] = values[first + places[k]];
            }
        });
        int[] moving = IntStream.range(0, paths.length / 2)
                .map(k -> 2 * k)
                .filter(k -> moves(paths[k]) && moves(paths[k + 1]))
                .toArray();
        if (moving.length == 0) {
            return;
        }
        boolean coarse = Arrays.stream(moving).anyMatch(k -> isCoarse(paths[k]) || isCoarse(paths[k + 1]));
        List<Chart> charts = new ArrayList<>();
        for (int k : moving) {
            double[] x = paths[k];
            double[] y = paths[k + 1];
            Chart chart = Chart.xy(
                    run.labels().patchOf(populations[k]), axis(run, populations[k]), axis(run, populations[k + 1]));
            charts.add((coarse ? chart.dots("samples", x, y) : chart.line("path", x, y))
                    .dots("first", new double[] {x[0]}, new double[] {y[0]})
                    .setOnSeries("size", END_MARK_SIZE)
                    .dots("last", new double[] {x[count - 1]}, new double[] {y[count - 1]})
                    .setOnSeries("size", END_MARK_SIZE)
                    .sharingAxes());
        }
        page.heading("Phase planes")
                .text("Replicate " + recording.number(row) + ", from time " + Numbers.brief(times[0]) + " to "
                        + Numbers.brief(times[count - 1])
                        + (charts.size() < recorded.length && pairs.size() == 1
                                ? ", in " + charts.size() + " of the " + recorded.length + " recorded patches."
                                : ".")
                        + (coarse ? " The samples are too far apart to be joined by lines." : "")
                        + (pairs.size() == 1 && charts.size() > 1 ? " The panels share their axes." : ""))
                .charts(charts.size() == 3 ? 3 : 2, charts);
    }

    private static String axis(StoredRun run, int population) {
        return run.quantity(population) + " of " + run.labels().speciesOf(population);
    }

    private static double range(double[] path) {
        DoubleSummaryStatistics range = Arrays.stream(path).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    private static boolean moves(double[] path) {
        return range(path)
                > TimeSeriesSections.CALM_SHARE
                        * Arrays.stream(path).map(Math::abs).max().orElseThrow();
    }

    private static boolean isCoarse(double[] path) {
        return IntStream.range(1, path.length)
                        .mapToDouble(k -> Math.abs(path[k] - path[k - 1]))
                        .average()
                        .orElseThrow()
                > COARSE_STEP * range(path);
    }
}
