package org.trophsim.cli.internal.report;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.trophsim.cli.internal.terminal.Printout;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.run.Recording;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import org.trophsim.simulator.internal.sweep.Sweep;
import org.trophsim.simulator.internal.sweep.TableFile;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.study.StudyJob;
import org.trophsim.validation.internal.study.Tables;
import org.trophsim.validation.internal.theory.TheoryDatasets;

/** Puts together the page for a file, from the sections that its content calls for. */
public final class Report {
    private static final int LONGEST_SCENARIO = 50_000;

    private Report() {}

    /** A replicate of zero means the first in the file. */
    public static void write(ResultFile file, int replicate, Path path, boolean force, Progress progress) {
        try (Output output = Output.claim(path, force)) {
            Page page = build(file, replicate, progress);
            output.write(partial -> {
                try (Writer out = Files.newBufferedWriter(partial)) {
                    page.write(out);
                }
            });
        }
    }

    /** Refuses to begin a study whose page would replace a file. */
    public static void requireFree(Path study, boolean force) {
        if (!Files.exists(study)) {
            Output.claim(Output.withExtension(study, ".html"), force).close();
        }
    }

    /** Writes the page of a file if it is a finished study, and returns its path. */
    public static Optional<Path> besideStudy(Path path) {
        try (ResultFile file = ResultFile.open(path)) {
            Optional<Path> page =
                    Optional.of(Output.withExtension(path, ".html")).filter(name -> file.has(StudyJob.FINDINGS));
            page.ifPresent(name -> write(file, 0, name, true, Progress.SILENT));
            return page;
        }
    }

    private static Page build(ResultFile file, int replicate, Progress progress) {
        if (TableFile.is(file)) {
            throw new InputException(file.path() + " holds only the table of a sweep.", "Give the sweep's own file.");
        }
        Page page = new Page(
                file.has(StudyJob.NAME)
                        ? "Study: " + file.text(StudyJob.NAME)
                        : String.valueOf(file.path().getFileName()));
        String method =
                file.has(Provenance.METHOD) && !file.text(Provenance.METHOD).equals("none")
                        ? ", by " + file.text(Provenance.METHOD)
                        : "";
        page.text((file.has(Labels.SPECIES) ? Printout.size(Labels.load(file)) + ". " : "") + "Made by the "
                + file.text(Provenance.COMMAND) + " command of trophsim " + file.text(Provenance.VERSION)
                + method + ", with seed " + file.whole(Provenance.SEED) + ".");
        if (file.has(Sweep.FAILURE)) {
            page.verdict("inconclusive", "This point failed. " + file.text(Sweep.FAILURE));
        }
        if (file.has(Provenance.SHARD)) {
            page.verdict(
                    "inconclusive",
                    "This is shard " + file.whole(Provenance.SHARD_INDEX) + " of " + file.whole(Provenance.SHARD_COUNT)
                            + ". The merge command joins them all.");
        }
        if (Recording.isRun(file)) {
            RunSections.add(page, file, replicate, progress);
        }
        if (file.has(TheoryDatasets.STATE)) {
            new TheorySections(page, file).add();
        }
        if (file.has(Sweep.TABLE)) {
            SweepSections.add(page, file);
        }
        if (file.has(StudyJob.FINDINGS)) {
            new StudySections(page, Tables.load(file)).add(file.text(StudyJob.NAME), file.texts(StudyJob.FINDINGS));
        }
        if (file.has(Labels.SPECIES)) {
            if (NetworkSections.hasLinks(file)) {
                NetworkSections.add(page.heading("Food web and landscape"), file);
            }
        } else if (file.has(Sweep.TABLE) && file.group(PartitionedJob.group(0)).has(Labels.SPECIES)) {
            NetworkSections.add(
                    page.heading("Food web and landscape of the first point"), file.group(PartitionedJob.group(0)));
        }
        if (file.has(Provenance.SCENARIO)) {
            String scenario = file.text(Provenance.SCENARIO);
            page.heading("Scenario")
                    .code(
                            scenario.length() > LONGEST_SCENARIO
                                    ? scenario.substring(0, LONGEST_SCENARIO)
                                            + "\n... the rest is in /provenance/scenario"
                                    : scenario);
        }
        return page;
    }
}
