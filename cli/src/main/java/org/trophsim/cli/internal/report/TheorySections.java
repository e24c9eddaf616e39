package org.trophsim.cli.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.cli.internal.terminal.PressSummary;
import org.trophsim.cli.internal.terminal.TheoryLimits;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Dataset;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.attractor.AttractorDatasets;
import org.trophsim.validation.internal.check.CovarianceCheck;
import org.trophsim.validation.internal.check.Estimate;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.PressCheck;
import org.trophsim.validation.internal.check.PulseCheck;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** The verdict, the spectrum, and predictions beside observations. */
final class TheorySections {
    private static final int MOST_DOTS = 600;
    private static final int MOST_EIGENVALUES = 4_000;
    private static final int MOST_PULSES = 8;
    private static final int RESPONDERS = 6;

    private final Page page;
    private final ResultFile file;
    private final List<String> names;
    private final int size;
    private final int shown;
    private final String method;

    TheorySections(Page page, ResultFile file) {
        this.page = page;
        this.file = file;
        Labels labels = Labels.load(file);
        method = TheoryDatasets.methodOf(file);
        size = labels.populations();
        shown = Math.min(size, Chart.LARGEST_MATRIX);
        names = IntStream.range(0, size)
                .mapToObj(i -> labels.speciesOf(i) + (labels.patchCount() > 1 ? ", " + labels.patchOf(i) : ""))
                .toList();
    }

    void add() {
        if (file.has(Outcome.GROUP)) {
            String verdict = file.text(Outcome.VERDICT);
            page.verdict(verdict, "Verdict: " + verdict + ". " + file.text(Outcome.EXPLANATION));
            page.findings(TheoryFindings.of(file));
            Table checks = Table.load(file, Outcome.CHECKS);
            if (checks.size() > 0) {
                page.table(checks, checks.columns());
            }
        } else {
            page.verdict(
                    "",
                    file.has(TheoryDatasets.OBSTACLE)
                            ? file.text(TheoryDatasets.OBSTACLE)
                            : file.has(AttractorDatasets.KIND)
                                    ? "The equilibrium that the model reaches is stable among the populations that are present. This is theory alone."
                                    : "The equilibrium is feasible and stable"
                                            + (method.equals(TheoryDatasets.BY_SEARCH)
                                                    ? ", as far as a search can tell"
                                                    : "")
                                            + ". This is theory alone"
                                            + (method.equals(TheoryDatasets.BY_DENSE_MATRICES)
                                                    ? "; the validate command tests it."
                                                    : "."));
            page.findings(TheoryFindings.of(file));
        }
        TheoryDatasets.leftOutOf(file).forEach(page::text);
        AttractorSections.add(page, file);
        if (file.has(AttractorDatasets.KIND) && !file.has(TheoryDatasets.EIGENVALUES)) {
            return;
        }
        if (shown < size && method.equals(TheoryDatasets.BY_DENSE_MATRICES)) {
            page.text("Plots of matrices show the first " + shown + " of " + size + " populations.");
        }
        if (file.has(TheoryDatasets.CORRELATION)) {
            covariance();
        }
        SpectrumSections.add(page, file, names);
        if (file.has(TheoryDatasets.NET_EFFECTS)) {
            presses();
        }
        if (file.has(TheoryDatasets.PRESS_SHIFT)) {
            shifts();
        }
        if (file.has(TheoryDatasets.PULSE_RESPONSE)) {
            pulses();
        }
        if (file.has(TheoryDatasets.EIGENVALUES)) {
            spectrum();
        }
        CommunitySections.addSummary(page, file);
        Table rows = new AnalyzeJob().rows(file);
        boolean withRest = TheoryLimits.showsWithRest(rows);
        page.heading("Populations")
                .table(
                        rows,
                        Stream.of(
                                        "patch",
                                        "species",
                                        "equilibrium",
                                        "cv",
                                        withRest ? AnalyzeJob.WITH_REST : "synchrony",
                                        "m1")
                                .filter(column -> rows.rows()
                                        .anyMatch(row -> !row.text(column).isEmpty()))
                                .toList());
        if (withRest) {
            page.text(TheoryLimits.WITH_REST);
        }
    }

    private void shifts() {
        page.heading("The scenario's presses");
        if (file.has(Outcome.GROUP)) {
            page.text("These are predictions, and have no part in the verdict.");
        }
        for (PressSummary press : PressSummary.of(file)) {
            page.text(press.caption());
            press.tables().forEach(table -> page.table(table, table.columns()));
        }
    }

    private Matrix corner(Dataset.Numeric name) {
        return Matrix.of(IntStream.range(0, shown)
                .mapToObj(i -> file.numbers(name, (long) i * size, shown))
                .toArray(double[][]::new));
    }

    /** The end of a colour scale. In a large matrix a few large entries would leave the rest blank, so they saturate. */
    static double limit(Matrix matrix) {
        double[] sizes = Arrays.stream(matrix.data())
                .map(Math::abs)
                .filter(v -> v > 0)
                .sorted()
                .toArray();
        return sizes.length == 0
                ? 1
                : Double.parseDouble(Numbers.significant(
                        sizes[(int) ((sizes.length - 1) * (matrix.rows() > Chart.LABELLED ? 0.98 : 1))], 2));
    }

    private void covariance() {
        boolean observed = file.has(CovarianceCheck.COVARIANCE);
        Matrix correlation = corner(TheoryDatasets.CORRELATION);
        double limit = shown <= Chart.LABELLED ? 1 : limit(correlation);
        List<Chart> charts = new ArrayList<>(
                List.of(Chart.matrix("Predicted correlation", correlation, names, "Population", "Population", limit)));
        page.heading("Fluctuations")
                .text(
                        "Populations are numbered patch by patch. Grey marks a correlation that is undefined, because no noise arrives."
                                + (limit < 1 ? " The largest entries lie beyond the colour scale." : ""));
        if (observed) {
            charts.add(Chart.matrix(
                    "Simulated correlation",
                    corner(CovarianceCheck.CORRELATION),
                    names,
                    "Population",
                    "Population",
                    limit));
            Matrix predicted = corner(TheoryDatasets.COVARIANCE);
            Function<Matrix, double[]> inUnits = m -> Matrix.from(
                            shown,
                            shown,
                            (i, j) -> j > i
                                    ? Double.NaN
                                    : m.get(i, j) / Math.sqrt(predicted.get(i, i)) / Math.sqrt(predicted.get(j, j)))
                    .data();
            double[] x = inUnits.apply(predicted);
            double[] y = inUnits.apply(corner(CovarianceCheck.COVARIANCE));
            double[] bars = inUnits.apply(corner(CovarianceCheck.COVARIANCE_SE).scaled(Estimate.quantile95()));
            int[] picked = pick(x, y);
            double tolerance = file.number(Outcome.TOLERANCE);
            charts.add(Chart.xy(
                            "Covariance, with 95% intervals",
                            "Predicted, over √(Cᵢᵢ Cⱼⱼ)", "Simulated, in the same units")
                    .dots("entry", at(x, picked), at(y, picked), at(bars, picked))
                    .set("diagonal", true));
            charts.add(Chart.xy(
                            "Errors, between the limits of the tolerance",
                            "Predicted, over √(Cᵢᵢ Cⱼⱼ)",
                            "Simulated − predicted")
                    .dots(
                            "entry",
                            at(x, picked),
                            Arrays.stream(picked).mapToDouble(k -> y[k] - x[k]).toArray(),
                            at(bars, picked))
                    .set("guides", new double[] {-tolerance, tolerance}));
            if (picked.length < shown * (shown + 1) / 2) {
                page.text(
                        "The dots are a selection: the largest errors, the largest entries, and an even sample of the rest.");
            }
        }
        page.charts(2, charts);
    }

    private static int[] pick(double[] x, double[] y) {
        List<Integer> all = IntStream.range(0, x.length)
                .filter(k -> Double.isFinite(x[k] + y[k]))
                .boxed()
                .toList();
        if (all.size() <= MOST_DOTS) {
            return all.stream().mapToInt(k -> k).toArray();
        }
        Stream<Integer> extremes = Stream.<ToDoubleFunction<Integer>>of(
                        k -> -Math.abs(y[k] - x[k]), k -> -Math.abs(x[k]), k -> x[k])
                .flatMap(key ->
                        all.stream().sorted(Comparator.comparingDouble(key)).limit(MOST_DOTS / 6));
        return Stream.concat(
                        extremes,
                        IntStream.range(0, MOST_DOTS / 2)
                                .mapToObj(k -> all.get((int) (2L * k * all.size() / MOST_DOTS))))
                .mapToInt(k -> k)
                .distinct()
                .toArray();
    }

    private static double[] at(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
    }

    private void presses() {
        Matrix predicted = corner(TheoryDatasets.NET_EFFECTS);
        List<Chart> charts = new ArrayList<>(List.of(Chart.matrix(
                "Predicted net effects, −J⁻¹",
                predicted,
                names,
                "Population that shifts",
                "Population pressed",
                limit(predicted))));
        if (file.has(PressCheck.NET_EFFECTS)) {
            Matrix observed = corner(PressCheck.NET_EFFECTS);
            int[] picked = pick(predicted.data(), observed.data());
            charts.add(Chart.matrix(
                    "Simulated presses",
                    observed,
                    names,
                    "Population that shifts",
                    "Population pressed",
                    limit(predicted)));
            charts.add(Chart.xy("Net effects", "Predicted", "Simulated")
                    .dots("entry", at(predicted.data(), picked), at(observed.data(), picked))
                    .set("diagonal", true));
        }
        page.heading("Presses")
                .text((file.text(TheoryDatasets.STATE).equals("stable")
                                ? "The lasting shift of each population per unit of constant inflow to another."
                                : "The shift of the equilibrium per unit of constant inflow. It is not stable, so the populations would not settle there.")
                        + (shown > Chart.LABELLED ? " The largest entries lie beyond the colour scale." : ""))
                .charts(2, charts);
    }

    private void pulses() {
        double[] pulsed = file.numbers(TheoryDatasets.PULSE_POPULATION);
        double[] all = file.numbers(TheoryDatasets.PULSE_TIME);
        double[] times = Arrays.copyOfRange(all, 1, all.length);
        boolean observed = file.has(PulseCheck.RESPONSE);
        List<Chart> charts = new ArrayList<>();
        for (int p = 0; p < Math.min(pulsed.length, MOST_PULSES); p++) {
            long first = ((long) p * all.length + 1) * size;
            Function<Dataset.Numeric, Matrix> read =
                    name -> new Matrix(times.length, size, file.numbers(name, first, times.length * size));
            Matrix predicted = read.apply(TheoryDatasets.PULSE_RESPONSE);
            Chart chart = Chart.xy("Pulse on " + names.get((int) pulsed[p]), "Time", "Response per unit of pulse")
                    .set("logX", true)
                    .sharingY()
                    .mergingEqualLines();
            IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -Arrays.stream(predicted.column(i))
                            .map(Math::abs)
                            .max()
                            .orElse(0)))
                    .limit(size <= 8 ? size : RESPONDERS)
                    .sorted()
                    .forEach(i -> {
                        chart.line(names.get(i), times, predicted.column(i));
                        if (observed) {
                            chart.dots(
                                    names.get(i),
                                    times,
                                    read.apply(PulseCheck.RESPONSE).column(i));
                        }
                    });
            charts.add(chart);
        }
        page.heading("Pulses")
                .text("Lines are exp(J t)" + (observed ? ", and dots the nonlinear model." : ".")
                        + (charts.size() > 1 ? " The panels share one y axis." : "")
                        + (size > 8 ? " Each plot has the " + RESPONDERS + " populations that respond most." : ""))
                .charts(2, charts);
    }

    private void spectrum() {
        Matrix eigenvalues = file.matrix(TheoryDatasets.EIGENVALUES);
        int count = eigenvalues.rows();
        int[] picked = IntStream.range(0, count)
                .filter(k -> count <= MOST_EIGENVALUES
                        || k < MOST_EIGENVALUES / 4
                        || k % (2 * count / MOST_EIGENVALUES) == 0)
                .toArray();
        double[] real = at(eigenvalues.column(0), picked);
        boolean wide = real[0] < 0 && real[real.length - 1] / real[0] > 300;
        List<Chart> charts = new ArrayList<>(List.of(Chart.xy(
                        method.equals(TheoryDatasets.BY_SEARCH)
                                ? "Eigenvalues that the search found"
                                : "Eigenvalues of the Jacobian",
                        wide ? "Decay rate, −Re λ" : "Real part",
                        "Imaginary part")
                .dots(
                        "eigenvalue",
                        wide ? Arrays.stream(real).map(v -> -v).toArray() : real,
                        at(eigenvalues.column(1), picked))
                .set(wide ? "logX" : "zeroX", true)));
        if (file.has(TheoryDatasets.JACOBIAN)) {
            Matrix jacobian = corner(TheoryDatasets.JACOBIAN);
            charts.add(Chart.matrix(
                    "Jacobian", jacobian, names, "Affected population", "Acting population", limit(jacobian)));
        }
        Function<Dataset.Real, String> value = rate -> file.has(rate) ? Numbers.brief(file.number(rate)) : "not known";
        page.heading("Stability")
                .text("Resilience is " + value.apply(TheoryDatasets.RESILIENCE) + ", and reactivity "
                        + value.apply(TheoryDatasets.REACTIVITY) + "."
                        + (picked.length < count
                                ? " Of " + count
                                        + " eigenvalues, the plot has the leading ones and an even sample of the rest."
                                : ""))
                .charts(2, charts);
    }
}
