package org.trophsim.simulator.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.internal.store.Axes;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.Provenance;
import org.trophsim.simulator.internal.store.Stored;
import org.trophsim.simulator.internal.store.Tree;
import org.trophsim.simulator.internal.work.Execution;
import org.trophsim.simulator.internal.work.Progress;
import org.trophsim.simulator.internal.work.Shard;

/** Runs a campaign on local threads. Finished units wait in the folder PATH.parts, from which it can be resumed. */
public final class Campaigns {
    private Campaigns() {}

    /** The file that identifies an unfinished campaign. */
    public static Path ticketOf(Path path) {
        return Output.sibling(path, ".parts").resolve("job.h5");
    }

    /** Runs all units and combines them, or with a shard runs its share and stores them for `merge`. */
    public static void run(Campaign campaign, @Nullable Shard shard, Path path, Execution execution) {
        int[] units = (shard == null ? Shard.WHOLE : shard).dealt(campaign.units());
        if (execution.resume()
                && !execution.force()
                && Provenance.finished(path, shard == null ? campaign.header() : shard.mark(campaign.header()))) {
            execution.progress().note(path + " is already complete.");
            return;
        }
        try (Output output = Output.claim(path, execution.force())) {
            if (shard == null) {
                requireFreeCompanions(campaign, path, execution);
            }
            double unitBytes = campaign.prepare(execution);
            Path folder = Output.sibling(path, ".parts");
            IntFunction<Path> part = unit -> folder.resolve("unit-" + (unit + 1) + ".h5");
            try {
                Tree header = campaign.header();
                open(folder, ticketOf(path), header, execution);
                int[] remaining = Arrays.stream(units)
                        .filter(unit -> !Files.exists(part.apply(unit)))
                        .toArray();
                output.requireSpace(unitBytes * (units.length + remaining.length));
                perform(campaign, remaining, units.length, part, execution);
                Campaign.Results results = new Campaign.Results() {
                    @Override
                    public <T> T read(int unit, Function<Stored, T> reader) {
                        try (Stored file = Stored.open(part.apply(unit))) {
                            return reader.apply(file);
                        }
                    }
                };
                if (shard == null) {
                    execution.progress().begin("Joining the parts");
                    output.write(campaign.finish(results, path), execution.progress()::advance);
                } else {
                    for (int unit : units) {
                        header.graft(Campaign.group(unit) + "/", Axes.name(results.read(unit, Stored::copy), unit));
                    }
                    output.write(shard.mark(header));
                }
                remove(folder);
            } catch (IOException | UncheckedIOException e) {
                throw output.failure(e);
            }
        }
    }

    public static void requireFreeCompanions(Campaign campaign, Path path, Execution execution) {
        for (Path companion : campaign.companions(path)) {
            if (companion.equals(path)) {
                throw new InputException(
                        "--out names the HDF5 file, and " + path + " is where its table goes.",
                        "Give a name that ends in .h5.");
            }
            // A kill between the companions and the HDF5 file leaves them behind, and resuming writes them again.
            Output.claim(companion, execution.force() || (execution.resume() && Files.exists(ticketOf(path))))
                    .close();
        }
    }

    private static void open(Path folder, Path ticket, Tree header, Execution execution) throws IOException {
        if (Files.exists(ticket)) {
            if (execution.resume()) {
                try (Stored old = Stored.open(ticket)) {
                    Provenance.requireSameJob(old, header);
                }
                return;
            }
            if (!execution.force()) {
                throw new InputException(
                        folder + " holds unfinished work.", "Add --resume to finish it, or --force to start again.");
            }
        }
        remove(folder);
        try (Output output = Output.claim(ticket, true)) {
            output.write(header);
        }
    }

    private static void perform(
            Campaign campaign, int[] remaining, int total, IntFunction<Path> part, Execution execution) {
        Progress progress = execution.progress();
        if (remaining.length < total) {
            progress.note("Resuming: " + (total - remaining.length) + " of " + total + " parts are done.");
        }
        progress.begin(campaign.task());
        progress.skip(1 - remaining.length / Math.max(1.0, total));
        Progress each = Progress.warningsTo(progress::warn);
        execution.forEach(remaining.length, index -> {
            campaign.perform(remaining[index], part.apply(remaining[index]), execution.within(remaining.length, each));
            progress.advance(1.0 / total);
        });
    }

    /** Removes the files that a campaign writes, and the folder if it held nothing else. */
    public static void remove(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        List<Path> files;
        try (Stream<Path> listing = Files.list(folder)) {
            files = listing.sorted(Comparator.reverseOrder()).toList();
        }
        List<Path> ours = files.stream()
                .filter(file -> String.valueOf(file.getFileName()).matches("(job|unit-\\d+)\\.h5.*"))
                .toList();
        for (Path file : ours) {
            Files.delete(file);
        }
        if (ours.size() == files.size()) {
            Files.delete(folder);
        }
    }
}
