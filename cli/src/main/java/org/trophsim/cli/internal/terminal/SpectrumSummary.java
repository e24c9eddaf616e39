package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import org.trophsim.integrators.internal.linalg.Matrix;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.check.SpectrumCheck;
import org.trophsim.validation.internal.theory.PowerSpectra;
import org.trophsim.validation.internal.theory.SpectralPeak;

/** Prints the peaks of the predicted power spectra, and what their check found. */
final class SpectrumSummary {
    private static final int MOST_ROWS = 12;

    private SpectrumSummary() {}

    static void print(ResultFile file, PrintWriter out) {
        if (!file.has(PowerSpectra.SPECTRUM)) {
            return;
        }
        Labels labels = Labels.load(file);
        double[] frequencies = file.numbers(PowerSpectra.FREQUENCY);
        Matrix power = file.matrix(PowerSpectra.SPECTRUM);
        TextTable table = new TextTable("patch", "species", "peak frequency", "period", "power there");
        int peaks = 0;
        for (int i = 0; i < power.columns(); i++) {
            SpectralPeak peak = SpectralPeak.of(frequencies, power.column(i)).orElse(null);
            if (peak != null && ++peaks <= MOST_ROWS) {
                table.add(
                        labels.patchOf(i),
                        labels.speciesOf(i),
                        Numbers.significant(peak.frequency(), 3),
                        Numbers.significant(peak.period(), 3),
                        Numbers.significant(peak.power(), 3));
            }
        }
        if (peaks > 0) {
            out.println("Peaks of the predicted power spectra, in radians per unit time"
                    + (peaks > MOST_ROWS ? " (the first " + MOST_ROWS + " of " + peaks + "):" : ":"));
            table.print(out);
        }
        if (file.has(SpectrumCheck.SPECTRUM) && file.text(Outcome.VERDICT).equals("agrees")) {
            // Any other verdict gives its own reasons, but an agreement would not say which band it holds for.
            Table.load(file, Outcome.CHECKS)
                    .rows()
                    .filter(row -> row.text("check").equals(SpectrumCheck.NAME))
                    .forEach(row -> TextTable.paragraph(out, "Power spectra: " + row.text("finding")));
        }
    }
}
