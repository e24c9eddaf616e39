package org.trophsim.cli.internal.report;

import org.trophsim.cli.internal.terminal.AttractorSummary;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.validation.internal.check.Outcome;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** What the model reaches: its ranges, its multipliers or exponent, and which absent species could invade. */
final class AttractorSections {
    private AttractorSections() {}

    static void add(Page page, ResultFile file) {
        AttractorSummary.of(file).ifPresent(summary -> {
            page.heading("What the model reaches");
            // An analysis that has no linear theory has already opened with these words.
            if (file.has(Outcome.GROUP) || file.has(TheoryDatasets.EIGENVALUES)) {
                page.text(summary.explanation());
            }
            summary.tables()
                    .forEach((caption, table) -> page.text(caption + ".").table(table, table.columns()));
        });
    }
}
