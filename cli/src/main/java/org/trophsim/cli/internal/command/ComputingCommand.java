package org.trophsim.cli.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.trophsim.cli.internal.terminal.TerminalProgress;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.sweep.PartitionedJobs;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Shard;
import org.trophsim.validation.internal.job.Request;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A command whose work can be spread over threads or shards, and resumed. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
abstract class ComputingCommand extends WritingCommand {

    @CommandLine.ParentCommand
    private Main main;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; by default, all cores. Results do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--resume", description = "Finish an interrupted run, sweep or study, to the same bits.")
    boolean resume;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Do part I of N, counted from 1, for `trophsim merge` to join.")
    private @Nullable String shardText;

    boolean sharded() {
        return shardText != null;
    }

    /** The end of the name of the file, which tells shards apart. */
    String extension() {
        return shardText == null ? ".h5" : Shard.parse(shardText).extension();
    }

    /** Does the work, prints its result, and returns the exit status. */
    int compute(Request request, Path path, TerminalProgress progress) {
        if (threads < 1 || threads > Execution.MOST_THREADS) {
            throw new InputException(
                    "--threads cannot be " + threads + ".", "Give a number from 1 to " + Execution.MOST_THREADS + ".");
        }
        Shard shard = shardText == null ? null : Shard.parse(shardText);
        Thread farewell = new Thread(() -> {
            if (Files.exists(Output.partialOf(path)) || Files.exists(PartitionedJobs.headerFileOf(path))) {
                progress.note("Interrupted. Repeat the command with --resume to finish " + path + ".");
            }
        });
        Runtime.getRuntime().addShutdownHook(farewell);
        try {
            main.engine().perform(request, shard, path, new Execution(threads, progress, force, resume));
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(farewell);
            } catch (IllegalStateException e) {
                // The interrupt came as the work ended, and the hook is already running.
            }
        }
        return print(path, progress);
    }
}
