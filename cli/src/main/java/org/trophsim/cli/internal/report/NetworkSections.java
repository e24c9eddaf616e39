package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.community.ModelDatasets;
import org.trophsim.simulator.internal.landscape.Landscape;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.web.FoodWeb;

/** The food web and the landscape. */
final class NetworkSections {
    private static final int MOST_LINKS = 6000;
    private static final int MOST_PATCHES = 2000;

    private NetworkSections() {}

    /** Without any, there would be only a dot for each patch to draw. */
    static boolean hasLinks(ResultFile file) {
        return file.has(FoodWeb.PREY) || file.has(ModelDatasets.INTERACTIONS) || file.has(Landscape.LINKS.rows());
    }

    static void add(Page page, ResultFile file) {
        Labels labels = Labels.load(file);
        List<Chart> charts = new ArrayList<>();

        if (file.has(FoodWeb.PREY)) {
            if (file.shape(FoodWeb.PREY)[0] <= MOST_LINKS) {
                charts.add(web(labels.species(), file.numbers(FoodWeb.PREY), file.numbers(FoodWeb.PREDATOR)));
            } else {
                page.text("The web has too many links to draw.");
            }
        } else if (file.has(ModelDatasets.INTERACTIONS) && labels.speciesCount() <= Chart.LARGEST_MATRIX) {
            charts.add(interactions(file, labels));
        }
        if (labels.patchCount() > MOST_PATCHES
                || (file.has(Landscape.LINKS.rows()) && file.shape(Landscape.LINKS.rows())[0] > 2 * MOST_LINKS)) {
            page.text("The landscape has too many patches or links to draw as a network.");
        } else {
            charts.add(landscape(file, labels.patches()));
        }
        page.charts(2, charts);
    }

    private static Chart interactions(ResultFile file, Labels labels) {
        int species = labels.speciesCount();
        int count = Math.min(file.shape(ModelDatasets.INTERACTIONS.rows())[0], species * species);
        double[] rows = file.numbers(ModelDatasets.INTERACTIONS.rows(), 0, count);
        double[] columns = file.numbers(ModelDatasets.INTERACTIONS.columns(), 0, count);
        double[] values = file.numbers(ModelDatasets.INTERACTIONS.values(), 0, count);
        Matrix local = Matrix.zeros(species);
        IntStream.range(0, count)
                .filter(k -> rows[k] < species && columns[k] < species)
                .forEach(k -> local.set((int) rows[k], (int) columns[k], values[k]));
        return Chart.matrix(
                "Interactions within a patch",
                local,
                labels.species(),
                "Affected species",
                "Acting species",
                TheorySections.limit(local));
    }

    /** Height is one more than the mean height of the prey, found by sweeps that are cut short in case of loops. */
    private static Chart web(List<String> species, double[] prey, double[] predator) {
        int n = species.size();
        double[] level = new double[n];
        for (int sweep = 0; sweep < 30; sweep++) {
            double[] sum = new double[n];
            int[] count = new int[n];
            for (int k = 0; k < prey.length; k++) {
                if (prey[k] != predator[k]) {
                    sum[(int) predator[k]] += level[(int) prey[k]];
                    count[(int) predator[k]]++;
                }
            }
            Arrays.setAll(level, i -> 1 + (count[i] == 0 ? 0 : sum[i] / count[i]));
        }
        double[] across = new double[n];
        // Steps of the golden ratio keep species of nearly one level apart; producers are evenly spaced, and a chain is
        // a line.
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> level[i]))
                .mapToInt(i -> i)
                .toArray();
        long producers = Arrays.stream(level).filter(height -> height == 1).count();
        for (int k = 0; k < n; k++) {
            across[order[k]] = k < producers
                    ? (k + 0.5) / producers
                    : producers == 1 && Arrays.stream(level).distinct().count() == n && prey.length < n
                            ? 0.5
                            : 0.05 + 0.9 * (0.618034 * k % 1);
        }
        return Chart.network("Food web: arrows lead from prey to predator", species, across, level, prey, predator)
                .set("y", "Trophic level")
                .set("arrows", true);
    }

    private static Chart landscape(ResultFile file, List<String> patches) {
        int n = patches.size();
        boolean placed = file.has(Landscape.X);
        double[] x = placed
                ? file.numbers(Landscape.X)
                : IntStream.range(0, n)
                        .mapToDouble(i -> -Math.cos(2 * Math.PI * i / n))
                        .toArray();
        double[] y = placed
                ? file.numbers(Landscape.Y)
                : IntStream.range(0, n)
                        .mapToDouble(i -> Math.sin(2 * Math.PI * i / n))
                        .toArray();
        Chart chart = Chart.network(
                        "Landscape",
                        patches,
                        x,
                        y,
                        file.numbersIfPresent(Landscape.LINKS.columns()).orElse(new double[0]),
                        file.numbersIfPresent(Landscape.LINKS.rows()).orElse(new double[0]))
                .set("square", true);
        return placed ? chart.set("x", "x").set("y", "y") : chart;
    }
}
