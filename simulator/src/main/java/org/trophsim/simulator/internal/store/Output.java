package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.trophsim.simulator.error.InputException;
import org.trophsim.simulator.error.SimulationException;
import org.trophsim.simulator.internal.failure.FailureKind;
import org.trophsim.simulator.internal.text.Numbers;
import org.trophsim.simulator.internal.text.Words;

/**
 * The right to write one output. Work goes to PATH.partial and takes the name PATH only when complete, and a lock keeps
 * out a second writer, so no failure harms an existing file.
 */
public final class Output implements AutoCloseable {
    private final Path path;
    private final Path folder;
    private final WriteLock lock;

    private Output(Path path, Path folder, WriteLock lock) {
        this.path = path;
        this.folder = folder;
        this.lock = lock;
    }

    /** Writes a file at the path it is given. */
    public interface Writing {
        void writeTo(Path partial) throws IOException;
    }

    /** Whether a file has the name of unfinished work. */
    public static boolean isPartial(Path path) {
        return path.toString().endsWith(partialOf(Path.of("")).toString());
    }

    public static Path partialOf(Path path) {
        return sibling(path, ".partial");
    }

    /** The path with more added to its name. */
    public static Path sibling(Path path, String suffix) {
        return path.resolveSibling(path.getFileName() + suffix);
    }

    /** The path with another extension. */
    public static Path withExtension(Path path, String extension) {
        return path.resolveSibling(String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + extension);
    }

    public static Output claim(Path path, boolean force) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InputException(path + " is a folder or a device.", "Give --out the name of a file.");
        }
        try {
            Path folder = Objects.requireNonNull(path.toAbsolutePath().getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            WriteLock lock = WriteLock.acquire(folder.toRealPath().resolve(path.getFileName() + ".lock"))
                    .orElseThrow(() -> FailureKind.ofMachine(new InputException(
                            "Another trophsim is writing " + path + ".",
                            "Wait for it to end, or choose another name with --out.")));
            Output output = new Output(path, folder, lock);
            if (!force && Files.exists(path)) {
                output.close();
                throw new InputException(
                        path + " already exists.", "Add --force to replace it, or choose another name with --out.");
            }
            return output;
        } catch (IOException e) {
            throw FailureKind.ofMachine(new InputException(
                    "Cannot write " + path + ": " + Words.reason(e) + ".", "Choose another place with --out."));
        }
    }

    public Path path() {
        return path;
    }

    public Path partial() {
        return partialOf(path);
    }

    /** Refuses work that the disk has no room for. A file system without a size, such as ramfs, reports no free space either. */
    public void requireSpace(double bytes) {
        long free = folder.toFile().getUsableSpace();
        if (bytes > free && folder.toFile().getTotalSpace() > 0) {
            throw FailureKind.ofMachine(
                    new InputException(
                            path + " needs " + Numbers.bytes(bytes) + ", and its disk has "
                                    + Numbers.bytes((double) free) + " free.",
                            "Raise time.record-every, use fewer replicates, set `record: summary`, or choose another disk with --out."));
        }
    }

    /** Writes and completes an HDF5 file in one go. */
    public void write(ResultLayout layout) {
        write(layout, share -> {});
    }

    public void write(ResultLayout layout, DoubleConsumer progress) {
        requireSpace(layout.bytes());
        write(partial -> Hdf5Writer.write(layout, partial, progress));
    }

    /** Writes and completes the file in one go, and leaves nothing behind if that fails. */
    public void write(Writing writing) {
        try {
            try {
                writing.writeTo(partial());
                complete();
            } finally {
                Files.deleteIfExists(partial());
            }
        } catch (IOException | UncheckedIOException e) {
            throw failure(e);
        }
    }

    /** Puts the partial file on the disk and gives it its name. */
    public void complete() throws IOException {
        try (FileChannel channel = FileChannel.open(partial(), StandardOpenOption.WRITE)) {
            channel.force(false);
        }
        Files.move(partial(), path, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    }

    public SimulationException failure(Exception cause) {
        SimulationException failure = new SimulationException(
                "Writing " + partial() + " failed: " + Words.reason(cause) + ".",
                "No existing file was changed. Free some space or choose another disk, and try again.");
        failure.initCause(cause);
        return failure;
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
