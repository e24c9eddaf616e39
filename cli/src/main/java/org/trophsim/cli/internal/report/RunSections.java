package org.trophsim.cli.internal.report;

import java.util.Optional;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.run.Flooring;
import org.trophsim.simulator.internal.run.PopulationTable;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.work.Progress;

/** The page of a run: what was found, the plots that its file has something for, and its summary. */
final class RunSections {
    private RunSections() {}

    static void add(Page page, ResultFile file, int replicate, Progress progress) {
        StoredRun run = StoredRun.of(file);
        Recording recording = run.recording();
        int row = replicate == 0 ? 0 : recording.row(replicate);
        FailedReplicates failed = run.failed();
        failed.caveat().ifPresent(caveat -> page.verdict("inconclusive", caveat));
        boolean finished = recording.finished();
        if (!finished) {
            page.verdict(
                    "inconclusive",
                    "This run is unfinished: replicate " + recording.number(row) + " has " + recording.written(row)
                            + " of " + recording.samples() + " samples.");
        }
        boolean sampled = recording.recorded().size() > 0;
        if (!finished || failed.all()) {
            addSeries(page, run, row, progress);
            return;
        }
        Optional<EnsembleTotals> totals = sampled ? Optional.of(EnsembleTotals.of(run, progress)) : Optional.empty();
        Optional<Survival> survival = Survival.of(run);
        Table table = PopulationTable.of(file);
        page.findings(RunFindings.of(run, table, totals, survival));
        addSeries(page, run, row, progress);
        totals.ifPresent(known -> EnsembleSections.add(page, run, known));
        survival.ifPresent(known -> SurvivalSections.add(page, run, known));
        if (sampled && !failed.includes(row)) {
            PhasePlaneSections.add(page, run, row);
        }
        MapSections.add(
                page, run, failed.includes(row) ? failed.others().findFirst().orElseThrow() : row);
        CommunitySections.addSummary(page, file);
        page.heading(failed.any() ? "Summary over the replicates that did not fail" : "Summary over all replicates")
                .text(Flooring.describe(file))
                .table(table, PopulationTable.informativeColumns(table));
    }

    private static void addSeries(Page page, StoredRun run, int row, Progress progress) {
        if (run.recording().recorded().size() == 0) {
            page.text("There is no time series to draw, since the scenario has record: summary.");
        } else {
            TimeSeriesSections.add(page, run, row, progress);
        }
    }
}
