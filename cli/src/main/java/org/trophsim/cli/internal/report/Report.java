package org.trophsim.cli.internal.report;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.trophsim.cli.internal.terminal.Printout;
import org.trophsim.simulator.internal.community.Labels;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.validation.internal.study.Tables;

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
                    Optional.of(Output.withExtension(path, ".html")).filter(name -> file.has("study/findings"));
            page.ifPresent(name -> write(file, 0, name, true, Progress.SILENT));
            return page;
        }
    }

    private static Page build(ResultFile file, int replicate, Progress progress) {
        Page page = new Page(
                file.has("study")
                        ? "Study: " + file.text("study/name")
                        : String.valueOf(file.path().getFileName()));
        String method =
                file.has("provenance/method") && !file.text("provenance/method").equals("none")
                        ? ", by " + file.text("provenance/method")
                        : "";
        page.text((file.has("labels") ? Printout.size(Labels.load(file)) + ". " : "") + "Made by the "
                + file.text("provenance/command") + " command of trophsim " + file.text("provenance/trophsim_version")
                + method + ", with seed " + file.whole("provenance/seed") + ".");
        if (file.has("failure")) {
            page.verdict("inconclusive", "This point failed. " + file.text("failure"));
        }
        if (file.has("shard")) {
            page.verdict(
                    "inconclusive",
                    "This is shard " + file.whole("shard/index") + " of " + file.whole("shard/count")
                            + ". The merge command joins them all.");
        }
        if (file.has("biomass")) {
            RunSections.add(page, file, replicate, progress);
        }
        if (file.has("theory")) {
            new TheorySections(page, file).add();
        }
        if (file.has("sweep")) {
            SweepSections.add(page, file);
        }
        if (file.has("study/findings")) {
            new StudySections(page, Tables.load(file)).add(file.text("study/name"), file.texts("study/findings"));
        }
        if (file.has("labels")) {
            NetworkSections.add(page.heading("Food web and landscape"), file);
        } else if (file.has("sweep") && file.has("points/1/labels")) {
            NetworkSections.add(page.heading("Food web and landscape of the first point"), file.group("points/1"));
        }
        if (file.has("provenance/scenario")) {
            String scenario = file.text("provenance/scenario");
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
