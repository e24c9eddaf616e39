package org.trophsim.cli.internal.terminal;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.ExtinctionLog;
import org.trophsim.simulator.internal.run.FailedReplicates;
import org.trophsim.simulator.internal.run.Flooring;
import org.trophsim.simulator.internal.run.PopulationTable;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.run.RunShape;
import org.trophsim.simulator.internal.run.VanishingPopulations;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.Table;
import org.trophsim.simulator.internal.sweep.CommunityTable;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.sweep.TableFile;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.validation.internal.bifurcation.BifurcationDiagram;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.study.StudyJob;
import org.trophsim.validation.internal.study.Tables;

/** Prints a finished file. Because it reads the file, what the terminal says is what was stored. */
public final class Printout {
    private Printout() {}

    /** Prints the results, and returns the exit status that they call for. Replicates that failed are then thrown as an error. */
    public static int print(Path path, PrintWriter out) {
        try (ResultFile file = ResultFile.open(path)) {
            int status = Status.DONE;
            if (file.has(Provenance.SHARD)) {
                out.println("This is shard " + file.whole(Provenance.SHARD_INDEX) + " of "
                        + file.whole(Provenance.SHARD_COUNT) + ". Join them all with `trophsim merge`.");
            } else if (file.has(StudyJob.NAME)) {
                study(file, out);
            } else if (file.has(Sweep.TABLE)) {
                status = sweep(file, out);
            } else if (Recording.isRun(file)) {
                run(file, out);
            } else {
                status = new TheoryPrintout(file, out).print();
            }
            out.println("Wrote " + path + " ("
                    + Numbers.bytes((double) path.toFile().length()) + ")"
                    + (file.has(Sweep.TABLE) ? " and " + Output.withExtension(path, ".csv") : "")
                    + communityFile(file, path)
                    + ".");
            if (file.has(BifurcationDiagram.SCALE)) {
                out.println("The changes are in " + BifurcationDiagram.beside(path)
                        + ", and `trophsim report` draws the diagram.");
            }
            if (file.has(Sweep.TABLE)
                    && TableFile.accompanies(
                            path, file.children(PartitionedJob.POINTS).size())) {
                TextTable.paragraph(
                        out,
                        "In xarray or ncdump, which cannot cope with thousands of points in one file, open the table in "
                                + TableFile.beside(path) + ". h5py and R read the whole sweep.");
            }
            new FailedReplicates(file).requireNone();
            return status;
        }
    }

    /** The table has no numbers if no point has a stable equilibrium, or if the shards of the first release were merged. */
    private static String communityFile(ResultFile file, Path path) {
        if (!file.has(CommunityTable.TABLE)) {
            return "";
        }
        return CommunityTable.informative(Table.load(file, CommunityTable.TABLE))
                        .isEmpty()
                ? "; no point has community measures for " + CommunityTable.beside(path)
                : ", with the community measures in " + CommunityTable.beside(path);
    }

    /** What the model holds, in words. Abiotic variables, which include the signed ones, are no species. */
    public static String size(Labels labels) {
        int abiotic = labels.abiotic().size();
        int living = labels.livingCount();
        String species = Words.count(living, "species", "species");
        String others = Words.count(abiotic, "abiotic variable");
        return (abiotic == 0 ? species : living == 0 ? others : species + " and " + others) + " in "
                + Words.count(labels.patchCount(), "patch", "patches");
    }

    private static void run(ResultFile file, PrintWriter out) {
        Labels labels = Labels.load(file);
        RunShape shape = RunShape.of(file);

        TextTable.paragraph(
                out,
                size(labels) + ", " + Words.count(shape.replicates(), "replicate") + " of "
                        + Words.count(shape.samples(), "sample") + ", by " + file.text(Provenance.METHOD) + ", seed "
                        + file.whole(Provenance.SEED) + ".");
        FailedReplicates failed = new FailedReplicates(file);
        failed.caveat().ifPresent(caveat -> TextTable.paragraph(out, caveat));
        Table table = PopulationTable.of(file);
        TextTable.of(table, PopulationTable.informativeColumns(table), 40).print(out);
        CommunitySummary.of(file).ifPresent(summary -> summary.print(out));
        long vanishing = VanishingPopulations.replicatesIn(file);
        if (vanishing > 0) {
            TextTable.paragraph(
                    out,
                    "In " + Words.count(vanishing, "replicate")
                            + ", richness and persistence count populations that are all but gone. Set `extinction.threshold`.");
        }
        if (Flooring.total(file) > 0) {
            TextTable.paragraph(out, Flooring.describe(file));
        }
        if (file.has(ExtinctionLog.FIRST)) {
            long absent = 0;
            long lost = 0;
            for (int r : failed.others().toArray()) {
                double[] last = file.numbers(ExtinctionLog.LAST, (long) r * labels.populations(), labels.populations());
                absent += Arrays.stream(last).filter(time -> time == 0).count();
                lost += Arrays.stream(last).filter(time -> time > 0).count();
            }
            out.println((failed.any() ? "Over the other replicates, " : "Over all replicates, ")
                    + Words.count(lost, "population") + " fell below the threshold, and " + absent
                    + " more began below it; see /extinction.");
        }
    }

    private static void study(ResultFile file, PrintWriter out) {
        Table comparison = Table.load(file, Tables.dataset(Tables.COMPARISON));
        TextTable.of(comparison, comparison.columns(), comparison.size()).print(out);
        file.texts(StudyJob.FINDINGS).forEach(finding -> TextTable.paragraph(out, finding));
        out.println("Wrote " + Words.count(file.children(Tables.GROUP).size(), "CSV table") + " to "
                + file.path().toAbsolutePath().normalize().getParent() + ".");
    }

    private static int sweep(ResultFile file, PrintWriter out) {
        Table table = Table.load(file, Sweep.TABLE);
        boolean validation = file.text(Provenance.COMMAND).equals("validate");
        Map<String, String> outcomes = new LinkedHashMap<>();
        Map<String, String> reasons = new LinkedHashMap<>();
        table.rows().forEach(row -> {
            outcomes.put(
                    row.text("point"),
                    row.text(validation && row.text("status").equals("done") ? "verdict" : "status"));
            if (!row.text("reason").isEmpty() && (validation || !SweptAttractors.moves(row))) {
                reasons.put(row.text("point"), row.text("reason"));
            }
        });
        boolean withRest = TheoryLimits.showsWithRest(table);
        SweepExcerpt excerpt = SweepExcerpt.of(table, validation ? 200 : 24);
        TextTable.of(
                        excerpt.rows(),
                        SweptAttractors.columns(
                                table,
                                file.texts(Sweep.KEYS),
                                PopulationTable.informativeColumns(table).stream()
                                        .filter(name -> !name.matches(
                                                        "reason|.*_method|(presses|pulses)_margin|reactivity|m1|variance|minimum|maximum|autocorrelation")
                                                && !(validation && name.equals("status"))
                                                && (withRest || !name.equals(AnalyzeJob.WITH_REST)))
                                        .toList()),
                        excerpt.rows().size())
                .print(out);
        excerpt.caption().ifPresent(caption -> TextTable.paragraph(out, caption));
        if (withRest) {
            TextTable.paragraph(out, TheoryLimits.WITH_REST);
        }
        SweptCommunity.of(file)
                .ifPresent(community -> community.print(out, table.rows().noneMatch(SweptAttractors::moves)));
        TheoryLimits.ofSweep(file, table).forEach(sentence -> TextTable.paragraph(out, sentence));
        reasons.entrySet().stream()
                .limit(5)
                .forEach(reason -> TextTable.paragraph(out, "Point " + reason.getKey() + ": " + reason.getValue()));
        if (reasons.size() > 5) {
            out.println("The table gives the reasons for " + Words.count(reasons.size() - 5L, "more point") + ".");
        }
        SweptAttractors.census(table).ifPresent(census -> TextTable.paragraph(out, census));
        BifurcationSummary.of(file).ifPresent(summary -> summary.print(out));
        Map<String, Long> counts = outcomes.values().stream()
                .collect(Collectors.groupingBy(outcome -> outcome, TreeMap::new, Collectors.counting()));
        out.println(Words.count(outcomes.size(), "point") + ": "
                + counts.entrySet().stream()
                        .map(count -> count.getValue() + " "
                                + count.getKey()
                                        .replaceFirst(
                                                count.getValue() == 1 ? "$" : "agrees$",
                                                count.getValue() == 1 ? "" : "agree"))
                        .collect(Collectors.joining(", "))
                + ".");
        return counts.keySet().equals(Set.of("failed"))
                ? Status.FAILED
                : validation ? Status.of(counts.keySet()) : Status.DONE;
    }
}
