package org.trophsim.cli.internal.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.trophsim.cli.internal.report.Report;
import org.trophsim.cli.internal.terminal.TerminalProgress;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.sweep.PartitionedJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@SuppressWarnings("NullAway.Init") // picocli fills the fields.
@Command(
        name = "report",
        description = "Draw any trophsim file as one HTML page that works offline.",
        footer = {
            "",
            "Examples:",
            "  trophsim report chain.h5",
            "  trophsim report chain.h5 --replicate 7 --out seventh.html"
        })
final class ReportCommand extends WritingCommand {
    @Parameters(paramLabel = "FILE.h5", description = "A file that trophsim wrote, finished or partial.")
    private Path file;

    @Option(names = "--replicate", paramLabel = "K", description = "The replicate to draw; by default the first.")
    private int replicate;

    @Option(names = "--point", paramLabel = "N", description = "One point of a sweep, in place of its curves.")
    private @Nullable Integer point;

    @Override
    int perform(TerminalProgress progress) {
        Path path = outFor(file, ".html");
        try (ResultFile stored = ResultFile.open(file)) {
            Report.write(
                    point == null ? stored : stored.group(PartitionedJob.group(point - 1)),
                    replicate,
                    path,
                    force,
                    progress);
        }
        return wrote(path, progress);
    }
}
