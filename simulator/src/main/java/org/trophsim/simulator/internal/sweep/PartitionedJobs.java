package org.trophsim.simulator.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.trophsim.integrators.internal.lanes.Kernels;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.store.ResultLayout;
import org.trophsim.simulator.internal.text.Words;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;

/** Runs a partitioned job on local threads. Finished units wait in the folder PATH.parts, from which it can be resumed. */
public final class PartitionedJobs {
    private PartitionedJobs() {}

    /** The file that identifies an unfinished partitioned job. */
    public static Path headerFileOf(Path path) {
        return Output.sibling(path, ".parts").resolve("job.h5");
    }

    /** Runs all units and combines them, or with a shard runs its share and stores them for `merge`. */
    public static void run(PartitionedJob partitioned, @Nullable Shard shard, Path path, Execution execution) {
        int[] units = (shard == null ? Shard.WHOLE : shard).dealt(partitioned.units());
        if (execution.resume()
                && !execution.force()
                && Provenance.finished(path, shard == null ? partitioned.header() : shard.mark(partitioned.header()))) {
            execution.progress().note(path + " is already complete.");
            return;
        }
        try (Output output = Output.claim(path, execution.force())) {
            if (shard == null) {
                requireFreeCompanions(partitioned, path, execution);
            }
            double unitBytes = partitioned.prepare(execution);
            Path folder = Output.sibling(path, ".parts");

            try {
                ResultLayout header = partitioned.header();
                open(folder, headerFileOf(path), header, execution);
                try (FinishedUnits results = new FinishedUnits(folder)) {
                    int[] remaining = Arrays.stream(units)
                            .filter(unit -> !results.has(unit))
                            .toArray();
                    output.requireSpace(unitBytes * (units.length + remaining.length));
                    perform(partitioned, remaining, units.length, results, execution);
                    if (shard == null) {
                        execution.progress().begin("Joining the parts");
                        ResultLayout whole = partitioned.finish(results, path);
                        // That may have taken seconds, which say nothing of how long the writing will take.
                        execution.progress().begin("Writing the file");
                        output.write(whole, execution.progress()::advance);
                    } else {
                        for (int unit : units) {
                            header.put(
                                    PartitionedJob.group(unit), Axes.name(results.read(unit, ResultFile::copy), unit));
                        }
                        output.write(shard.mark(header));
                    }
                }
                tidy(folder, execution.progress());
            } catch (IOException | UncheckedIOException e) {
                throw output.failure(e);
            }
        }
    }

    public static void requireFreeCompanions(PartitionedJob partitioned, Path path, Execution execution) {
        for (Path companion : partitioned.companions(path)) {
            if (companion.equals(path)) {
                throw new InputException(
                        "--out names the HDF5 file, and " + path + " is where its table goes.",
                        "Give a name that ends in .h5.");
            }
            // A kill between the companions and the HDF5 file leaves them behind, and resuming writes them again.
            Output.claim(companion, execution.force() || (execution.resume() && Files.exists(headerFileOf(path))))
                    .close();
        }
    }

    private static void open(Path folder, Path headerFile, ResultLayout header, Execution execution)
            throws IOException {
        if (Files.exists(headerFile)) {
            if (execution.resume()) {
                try (ResultFile old = ResultFile.open(headerFile)) {
                    Provenance.requireSameJob(old, header);
                }
                return;
            }
            if (!execution.force()) {
                throw new InputException(
                        folder + " holds unfinished work.", "Add --resume to finish it, or --force to start again.");
            }
        }
        PartsFolder.remove(folder);
        try (Output output = Output.claim(headerFile, true)) {
            output.write(header);
        }
    }

    private static void perform(
            PartitionedJob partitioned, int[] remaining, int total, FinishedUnits results, Execution execution) {
        Progress progress = execution.progress();
        if (remaining.length < total) {
            progress.note("Resuming: " + (total - remaining.length) + " of " + total + " parts are done.");
        }
        progress.begin(partitioned.task());
        progress.skip(1 - remaining.length / Math.max(1.0, total));
        Kernels.expectJobs(remaining.length);
        Progress each = Progress.warningsTo(progress::warn);
        execution.forEach(remaining.length, index -> {
            results.perform(partitioned, remaining[index], execution.within(remaining.length, each));
            progress.advance(1.0 / total);
        });
        partitioned.conclude(progress);
    }

    /** The result is complete by now, so a folder that will not go is no failure. */
    private static void tidy(Path folder, Progress progress) {
        try {
            PartsFolder.remove(folder);
        } catch (IOException | UncheckedIOException e) {
            progress.warn(folder + " is no longer needed, but could not be removed: " + Words.reason(e) + ".");
        }
    }
}
