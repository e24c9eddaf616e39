package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.attractor.AttractorDatasets;
import org.trophsim.validation.internal.attractor.Multipliers;
import org.trophsim.validation.internal.check.ExponentCheck;
import org.trophsim.validation.internal.check.InvasionCheck;
import org.trophsim.validation.internal.check.MultiplierCheck;

/**
 * What the terminal and the report both say of an attractor.
 *
 * @param tables each table under its caption
 */
public record AttractorSummary(String explanation, Map<String, Table> tables) {
    private static final int MOST_MULTIPLIERS = 8;
    private static final double LEAST_ALONG = 0.999;

    public static Optional<AttractorSummary> of(ResultFile file) {
        if (!file.has(AttractorDatasets.KIND)) {
            return Optional.empty();
        }
        Labels labels = Labels.load(file);
        Map<String, Table> tables = new LinkedHashMap<>();
        tables.put(
                file.text(AttractorDatasets.KIND).equals("undecided")
                        ? "Biomass over the last stretch that was followed"
                        : "Biomass on the attractor",
                ranges(file, labels));
        tables.put(
                "Floquet multipliers: the factors by which one turn changes a small disturbance. "
                        + (file.has(AttractorDatasets.MULTIPLIERS)
                                        && file.numbers(AttractorDatasets.MULTIPLIERS)[0] > LEAST_ALONG
                                ? " Without seasons the first is a shift along the cycle, and is 1 but for the error."
                                : "")
                        + " Those below " + Numbers.brief(Multipliers.RESOLUTION) + " are given as 0",
                multipliers(file));
        tables.put("Largest Lyapunov exponent", exponent(file));
        tables.put("Absent species, and their growth rates when rare, without noise", invasions(file, labels));
        tables.values().removeIf(table -> table.size() == 0);
        return Optional.of(new AttractorSummary(file.text(AttractorDatasets.EXPLANATION), tables));
    }

    private static Table ranges(ResultFile file, Labels labels) {
        Table table = new Table();
        if (file.has(AttractorDatasets.MEAN)) {
            double[] minimum = file.numbers(AttractorDatasets.MINIMUM);
            double[] mean = file.numbers(AttractorDatasets.MEAN);
            double[] maximum = file.numbers(AttractorDatasets.MAXIMUM);
            IntStream.range(0, mean.length)
                    .forEach(i -> table.row()
                            .with("patch", labels.patchOf(i))
                            .with("species", labels.speciesOf(i))
                            .with("minimum", minimum[i])
                            .with("mean", mean[i])
                            .with("maximum", maximum[i]));
        }
        return table;
    }

    private static Table multipliers(ResultFile file) {
        Table table = new Table();
        double[] predicted =
                file.numbersIfPresent(AttractorDatasets.MULTIPLIERS).orElse(new double[0]);
        double[] observed = file.numbersIfPresent(MultiplierCheck.MULTIPLIERS).orElse(new double[0]);
        for (int k = 0; k < Math.min(predicted.length, 2 * MOST_MULTIPLIERS); k += 2) {
            table.row()
                    .with("real", predicted[k])
                    .with("imaginary", predicted[k + 1])
                    .with("modulus", Math.hypot(predicted[k], predicted[k + 1]));
            if (k < observed.length) {
                table.with("simulated modulus", Math.hypot(observed[k], observed[k + 1]));
            }
        }
        return table;
    }

    /** The explanation gives the theory's, so there is a table only beside a simulation. */
    private static Table exponent(ResultFile file) {
        Table table = new Table();
        if (file.has(ExponentCheck.EXPONENT)) {
            table.row()
                    .with("from", "the Jacobian")
                    .with("exponent", file.number(AttractorDatasets.EXPONENT))
                    .with("standard error", file.number(AttractorDatasets.EXPONENT_SE))
                    .row()
                    .with("from", "two close paths")
                    .with("exponent", file.number(ExponentCheck.EXPONENT))
                    .with("standard error", file.number(ExponentCheck.EXPONENT_SE));
        }
        return table;
    }

    private static Table invasions(ResultFile file, Labels labels) {
        Table table = new Table();
        double[] rates = file.numbersIfPresent(AttractorDatasets.INVASION_RATE).orElse(new double[0]);
        Optional<double[]> errors = file.numbersIfPresent(AttractorDatasets.INVASION_RATE_SE);
        Optional<double[]> observed = file.numbersIfPresent(InvasionCheck.RATE);
        IntStream.range(0, rates.length).filter(s -> !Double.isNaN(rates[s])).forEach(s -> {
            double doubt = errors.map(error -> 3 * error[s]).orElse(0.0);
            table.row().with("species", labels.species().get(s)).with("invasion rate", rates[s]);
            errors.ifPresent(error -> table.with("standard error", error[s]));
            observed.ifPresent(simulated -> table.with("simulated", simulated[s]));
            table.with("can it invade?", rates[s] > doubt ? "yes" : rates[s] < -doubt ? "no" : "unclear");
        });
        return table;
    }

    void printTables(PrintWriter out) {
        tables.forEach((caption, table) -> {
            TextTable.paragraph(out, caption + ":");
            TextTable.of(table, table.columns(), 24).print(out);
        });
    }
}
