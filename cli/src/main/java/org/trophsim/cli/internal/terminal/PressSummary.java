package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/**
 * The predicted shift under one constant press, as the terminal and the report both show it.
 *
 * @param totals a row for each species, summed over the patches
 * @param populations the populations that shift most for their size
 */
public record PressSummary(String caption, Table totals, Table populations) {
    private static final int MOST_PRESSES = 8;
    private static final int MOST_POPULATIONS = 12;

    /** The first few presses of a file. */
    public static List<PressSummary> of(ResultFile file) {
        int count = file.has(TheoryDatasets.PRESS_SHIFT) ? file.shape(TheoryDatasets.PRESS_SHIFT)[0] : 0;
        return IntStream.range(0, Math.min(count, MOST_PRESSES))
                .mapToObj(press -> of(file, press, count))
                .toList();
    }

    private static PressSummary of(ResultFile file, int press, int count) {
        Labels labels = Labels.load(file);
        int n = labels.populations();
        double[] equilibrium = file.numbers(TheoryDatasets.EQUILIBRIUM);
        double[] inflow = file.numbers(TheoryDatasets.PRESS_INFLOW, (long) press * n, n);
        double[] shift = file.numbers(TheoryDatasets.PRESS_SHIFT, (long) press * n, n);
        Table totals = new Table();
        for (int s = 0; s < labels.speciesCount() && labels.patchCount() > 1; s++) {
            totals.row()
                    .with("total_of", labels.species().get(s))
                    .with("inflow", total(labels, inflow, s))
                    .with("equilibrium", total(labels, equilibrium, s))
                    .with("shift", total(labels, shift, s));
        }
        Table populations = new Table();
        IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> shift[i] == 0 ? 0 : -Math.abs(shift[i] / equilibrium[i])))
                .limit(MOST_POPULATIONS)
                .sorted()
                .forEach(i -> populations
                        .row()
                        .with("patch", labels.patchOf(i))
                        .with("species", labels.speciesOf(i))
                        .with("inflow", inflow[i])
                        .with("equilibrium", equilibrium[i])
                        .with("shift", shift[i]));
        return new PressSummary(
                "Constant press " + (press + 1) + " of " + count
                        + ": the lasting shift that linear theory predicts, if it acted alone and never ended."
                        + (n > MOST_POPULATIONS
                                ? " The " + MOST_POPULATIONS
                                        + " populations shown are those that shift most for their size."
                                : "")
                        + (press + 1 == MOST_PRESSES && count > MOST_PRESSES ? " The file has the other presses." : ""),
                totals,
                populations);
    }

    private static double total(Labels labels, double[] values, int species) {
        return IntStream.range(0, labels.patchCount())
                .mapToDouble(patch -> values[labels.index(patch, species)])
                .sum();
    }

    /** Its tables, but for the totals of a single patch. */
    public List<Table> tables() {
        return Stream.of(populations, totals).filter(table -> table.size() > 0).toList();
    }

    void print(PrintWriter out) {
        TextTable.paragraph(out, caption);
        tables().forEach(table ->
                TextTable.of(table, table.columns(), MOST_POPULATIONS).print(out));
    }
}
