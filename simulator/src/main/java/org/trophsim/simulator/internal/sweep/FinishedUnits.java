package org.trophsim.simulator.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.trophsim.simulator.internal.store.Draft;
import org.trophsim.simulator.internal.store.Journal;
import org.trophsim.simulator.internal.store.Output;
import org.trophsim.simulator.internal.store.ResultFile;
import org.trophsim.simulator.internal.work.Execution;

/**
 * The units of a job that wait in its folder. One that takes long has a file of its own, from which it can be resumed. Brief ones
 * are worked out in memory, and share a journal.
 */
final class FinishedUnits implements PartitionedJob.Results, AutoCloseable {

    private final Path folder;
    private final Journal journal;
    private volatile boolean lastWasBrief;

    FinishedUnits(Path folder) throws IOException {
        this.folder = folder;
        journal = Journal.open(folder.resolve("units.journal"));
    }

    private Path fileOf(int unit) {
        return folder.resolve("unit-" + (unit + 1) + ".h5");
    }

    boolean has(int unit) {
        return journal.has(unit) || Files.exists(fileOf(unit));
    }

    void perform(PartitionedJob job, int unit, Execution execution) {
        long begun = System.nanoTime();
        Path file = fileOf(unit);
        if (lastWasBrief && !(execution.resume() && Files.exists(Output.partialOf(file)))) {
            job.performBriefly(unit, file, execution).ifPresent(draft -> keep(unit, draft));
        } else {
            job.perform(unit, file, execution);
        }
        lastWasBrief = job.isBrief((System.nanoTime() - begun) / 1e9);
    }

    private void keep(int unit, Draft draft) {
        try {
            journal.add(unit, draft);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public <T> T read(int unit, Function<ResultFile, T> reader) {
        try (ResultFile file = journal.has(unit) ? journal.read(unit) : ResultFile.open(fileOf(unit))) {
            return reader.apply(file);
        }
    }

    @Override
    public boolean isQuickToRead(int unit) {
        return journal.has(unit);
    }

    @Override
    public void close() throws IOException {
        journal.close();
    }
}
