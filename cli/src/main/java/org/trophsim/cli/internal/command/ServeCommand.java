package org.trophsim.cli.internal.command;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.trophsim.cli.internal.binding.Server;
import org.trophsim.cli.internal.terminal.Status;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.scenario.ScenarioSource;
import org.trophsim.simulator.internal.sweep.PointJob;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.validation.internal.job.AnalyzeJob;
import org.trophsim.validation.internal.job.Request;
import org.trophsim.validation.internal.job.ValidateJob;
import org.trophsim.validation.internal.theory.UnusedKeys;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Keeps the program alive for the Python and R packages, whose own affair its protocol is. */
@Command(name = "serve", hidden = true, description = "Answer the Python or R package over standard input and output.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ServeCommand implements Callable<Integer> {
    /** Work that is under way may make a file while the folder is being removed, so that is tried a few times. */
    private static final int ATTEMPTS = 5;

    /** Only a folder whose name begins so is ever removed. */
    private static final String SCRATCH_PREFIX = "trophsim-session-";

    @Parameters(
            paramLabel = "FOLDER",
            description = "The session's temporary folder, which is removed when the session ends.")
    private Path scratch;

    @Override
    public Integer call() throws IOException {
        if (!String.valueOf(scratch.getFileName()).startsWith(SCRATCH_PREFIX)) {
            throw new InputException(
                    scratch + " is not a session's temporary folder.",
                    "`serve` is for the Python and R packages, which make their own.");
        }
        Server server = new Server(new PrintWriter(System.out, false, StandardCharsets.UTF_8), ServeCommand::perform);
        // A fork of the session inherits its end of the pipe, which then stays open after the session has gone.
        ProcessHandle.current()
                .parent()
                .ifPresent(parent -> new Thread(() -> {
                            parent.onExit().join();
                            end();
                        })
                        .start());
        // The work has a thread of its own, so that the end of the input is noticed in the middle of it.
        Executor worker = Executors.newSingleThreadExecutor();
        try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            in.lines().forEach(line -> worker.execute(() -> server.answer(line)));
        } finally {
            end();
        }
        return Status.DONE;
    }

    private static void perform(ScenarioSource source, PointJob job, Path path, Execution execution) {
        ScenarioCommand.requireNoInputAt(OutputFormat.withExtension(".h5").requireFitting(path), source);
        if (job instanceof AnalyzeJob || job instanceof ValidateJob) {
            (job instanceof AnalyzeJob ? UnusedKeys.ANALYZE : UnusedKeys.VALIDATE).tell(source, execution.progress());
        }
        MachineWarnings.tell(execution.progress());
        new Request(source, job).perform(null, path, execution);
    }

    private synchronized void end() {
        for (int attempt = 0; attempt < ATTEMPTS && Files.exists(scratch); attempt++) {
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            } catch (IOException | UncheckedIOException e) {
                // The session is gone, so there is nobody to tell.
            }
        }
        Runtime.getRuntime().halt(Status.DONE);
    }
}
