package org.trophsim.cli.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.sweep.Campaigns;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import picocli.CommandLine.Option;

/** A command whose work can be spread over threads, and resumed. */
abstract class ComputingCommand extends WritingCommand {
    private static final int MOST_THREADS = 4096;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; by default, all cores. Results do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--resume", description = "Finish an interrupted run, sweep or study, to the same bits.")
    boolean resume;

    Execution execution(Progress progress) {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new InputException(
                    "--threads cannot be " + threads + ".", "Give a number from 1 to " + MOST_THREADS + ".");
        }
        return new Execution(threads, progress, force, resume);
    }

    /** Runs work that, if the process is interrupted, leaves something to resume. */
    static void resumably(Progress progress, Path path, Runnable work) {
        Thread farewell = new Thread(() -> {
            if (Files.exists(Output.partialOf(path)) || Files.exists(Campaigns.ticketOf(path))) {
                progress.note("Interrupted. Repeat the command with --resume to finish " + path + ".");
            }
        });
        Runtime.getRuntime().addShutdownHook(farewell);
        try {
            work.run();
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(farewell);
            } catch (IllegalStateException e) {
                // The interrupt came as the work ended, and the hook is already running.
            }
        }
    }
}
