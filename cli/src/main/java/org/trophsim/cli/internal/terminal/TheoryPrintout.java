package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** Prints the file of `analyze` or `validate`. */
final class TheoryPrintout {
    /** Matrices up to this size are printed whole. */
    private static final int SMALL = 8;

    private static final int WORST_ENTRIES = 12;

    private final ResultFile file;
    private final PrintWriter out;
    private final Labels labels;
    private final String method;

    TheoryPrintout(ResultFile file, PrintWriter out) {
        this.file = file;
        this.out = out;
        labels = Labels.load(file);
        method = TheoryDatasets.methodOf(file);
    }

    int print() {
        boolean validation = file.has(Outcome.GROUP);
        stability(validation);
        if (!file.has(AttractorDatasets.KIND) || file.has(TheoryDatasets.EIGENVALUES)) {
            populations();
        }
        AttractorSummary.of(file).ifPresent(summary -> summary.printTables(out));
        if (!validation) {
            matrix(
                    TheoryDatasets.JACOBIAN,
                    "Jacobian (effect of the column on the row)"
                            + (anyAbsent() ? ", with the absent, which the eigenvalues leave out" : ""));
            matrix(TheoryDatasets.NET_EFFECTS, "Net effects (shift of the row per unit of inflow to the column)");
            matrix(TheoryDatasets.COVARIANCE, "Covariance");
            matrix(TheoryDatasets.CORRELATION, "Correlation");
            variability();
            SpectrumSummary.print(file, out);
            CommunitySummary.of(file).ifPresent(summary -> summary.print(out));
            PressSummary.of(file).forEach(press -> press.print(out));
            TheoryDatasets.leftOutOf(file).forEach(sentence -> TextTable.paragraph(out, sentence));
            return Status.DONE;
        }
        if (file.has(CovarianceCheck.COVARIANCE)) {
            covariances();
        }
        CommunitySummary.of(file).ifPresent(summary -> summary.print(out));
        SpectrumSummary.print(file, out);
        TheoryDatasets.leftOutOf(file).forEach(sentence -> TextTable.paragraph(out, sentence));
        Table checks = Table.load(file, Outcome.CHECKS);
        if (checks.size() > 0) {
            TextTable.of(checks, List.of("check", "verdict", "error", "margin", "method"), checks.size())
                    .print(out);
        }
        String verdict = file.text(Outcome.VERDICT);
        TextTable.paragraph(out, "Verdict: " + verdict + ". " + file.text(Outcome.EXPLANATION));
        return Status.of(List.of(verdict));
    }

    private void stability(boolean validation) {
        String text = Printout.size(labels) + ". ";
        boolean atPoint = file.has(AttractorDatasets.KIND)
                && file.text(AttractorDatasets.KIND).equals("point");
        if (atPoint || (validation && file.has(AttractorDatasets.STATE))) {
            text += file.text(AttractorDatasets.EXPLANATION) + " ";
        }
        if (!file.has(TheoryDatasets.OBSTACLE)) {
            double[] leading = file.numbers(TheoryDatasets.EIGENVALUES, 0, 2);
            text += "The equilibrium is stable"
                    + (anyAbsent() ? " among the survivors" : "")
                    + (method.equals(TheoryDatasets.BY_SEARCH) ? ", as far as a search can tell" : "")
                    + ": leading eigenvalue " + Numbers.brief(leading[0])
                    + (leading[1] == 0 ? "" : " +/- " + Numbers.brief(leading[1]) + "i") + ", resilience "
                    + Numbers.brief(file.number(TheoryDatasets.RESILIENCE))
                    + (file.has(TheoryDatasets.REACTIVITY)
                            ? ", reactivity " + Numbers.brief(file.number(TheoryDatasets.REACTIVITY))
                            : "")
                    + ".";
        } else if (!validation) {
            text += file.text(TheoryDatasets.OBSTACLE);
        }
        if (method.equals(TheoryDatasets.BY_MODES)) {
            text += " The patches are alike, so the theory was solved for each mode of the landscape.";
        }
        TextTable.paragraph(out, text.strip());
    }

    private boolean anyAbsent() {
        double[] signed = file.numbersIfPresent(Labels.SIGNED).orElse(new double[labels.speciesCount()]);
        double[] state = file.numbersIfPresent(AttractorDatasets.STATE).orElse(new double[0]);
        return IntStream.range(0, state.length).anyMatch(i -> state[i] == 0 && signed[i % signed.length] == 0);
    }

    private void populations() {
        Table rows = new AnalyzeJob().rows(file);
        boolean withRest = TheoryLimits.showsWithRest(rows);
        List<String> columns = Stream.of(
                        "patch", "species", "equilibrium", "cv", withRest ? AnalyzeJob.WITH_REST : "synchrony", "m1")
                .filter(name -> rows.rows()
                        .anyMatch(row -> !row.text(name).isEmpty() && !(name.equals("m1") && row.number(name) == 0)))
                .toList();
        TextTable.numbered(rows, columns, 24).print(out);
        if (withRest) {
            TextTable.paragraph(out, TheoryLimits.WITH_REST);
        }
    }

    private void matrix(Dataset.Numeric name, String title) {
        if (!file.has(name) || labels.populations() > SMALL) {
            return;
        }
        Matrix matrix = file.matrix(name);
        out.println(title + ":");
        TextTable table = new TextTable(IntStream.rangeClosed(0, matrix.rows())
                .mapToObj(j -> j == 0 ? "#" : Integer.toString(j))
                .toArray(String[]::new));
        for (int i = 0; i < matrix.rows(); i++) {
            table.add(
                    Stream.concat(Stream.of(i + 1), Arrays.stream(matrix.row(i)).mapToObj(Numbers::brief))
                            .toArray());
        }
        table.print(out);
    }

    private void variability() {
        if (!file.has(TheoryDatasets.TOTAL_CV)) {
            return;
        }
        TextTable table =
                new TextTable("total biomass of", "cv").add("everything", file.number(TheoryDatasets.TOTAL_CV));
        List<Map.Entry<Dataset.Numeric, List<String>>> levels = new ArrayList<>(List.of(
                Map.entry(TheoryDatasets.PATCH_CV, labels.patches()),
                Map.entry(TheoryDatasets.SPECIES_CV, labels.species())));
        if (!method.equals(TheoryDatasets.BY_DENSE_MATRICES)) {
            // The many patches would leave no room for the species.
            Collections.reverse(levels);
        }
        levels.forEach(level -> {
            double[] cv = file.numbersIfPresent(level.getKey()).orElse(new double[0]);
            for (int i = 0; i < cv.length; i++) {
                table.add(level.getValue().get(i), cv[i]);
            }
        });
        table.print(out);
    }

    private void covariances() {
        Matrix predicted = file.matrix(TheoryDatasets.COVARIANCE);
        Matrix observed = file.matrix(CovarianceCheck.COVARIANCE);
        Matrix standardError = file.matrix(CovarianceCheck.COVARIANCE_SE);
        int n = predicted.rows();
        IntToDoubleFunction error = k -> (observed.data()[k] - predicted.data()[k])
                / Math.sqrt(predicted.get(k / n, k / n))
                / Math.sqrt(predicted.get(k % n, k % n));
        Stream<Integer> entries =
                IntStream.range(0, n * n).filter(k -> k / n <= k % n).boxed();
        if (n > SMALL) {
            entries = entries.filter(k -> Double.isFinite(error.applyAsDouble(k)))
                    .sorted(Comparator.comparingDouble(k -> -Math.abs(error.applyAsDouble(k))))
                    .limit(WORST_ENTRIES);
        }
        out.println((n > SMALL ? "The " + WORST_ENTRIES + " covariances with the largest errors" : "Covariances")
                + ", with errors in units of sqrt(C_ii C_jj):");
        TextTable table = new TextTable("i", "j", "Lyapunov", "simulated", "95% interval", "error");
        double quantile = Estimate.quantile95();
        entries.forEach(k -> table.add(
                k / n + 1,
                k % n + 1,
                scientific(predicted.data()[k], 3),
                scientific(observed.data()[k], 3),
                "+/- " + scientific(quantile * standardError.data()[k], 1),
                Double.isFinite(error.applyAsDouble(k)) ? Numbers.fixed(error.applyAsDouble(k), 3) : "-"));
        table.print(out);
    }

    private static String scientific(double value, int decimals) {
        return Double.isNaN(value) ? "undefined" : String.format(Locale.ROOT, "%." + decimals + "e", value);
    }
}
