package org.trophsim.simulator.internal.store;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.LongConsumer;
import java.util.function.LongToDoubleFunction;

/** Reads and writes the contiguous datasets of an HDF5 file, or of a {@link Draft}, by position. Threads may share it. */
public final class DataFile implements AutoCloseable {
    private static final int CHUNK = 1 << 15;
    private static final long WRITE_BEHIND = 64L << 20;

    private final Medium medium;
    private final Map<String, Long> addresses;
    private FutureTask<Boolean> forcing = new FutureTask<>(() -> true);
    private long unforced;
    private LongConsumer copied = bytes -> {};

    DataFile(Medium medium, Map<String, Long> addresses) {
        this.medium = medium;
        this.addresses = addresses;
        forcing.run();
    }

    public static DataFile forWriting(Path path, Map<String, Long> addresses) throws IOException {
        return new DataFile(
                new Medium.OnDisk(FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)),
                addresses);
    }

    /** A buffer in the byte order of the datasets. */
    public static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The same, for filling an array. */
    static ByteBuffer buffer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public long address(Dataset.Numeric dataset) {
        return Objects.requireNonNull(addresses.get(dataset.path()), dataset.path());
    }

    public void write(long address, ByteBuffer bytes) throws IOException {
        medium.write(bytes, address);
    }

    public ByteBuffer read(long address, int length) throws IOException {
        ByteBuffer bytes = buffer(length);
        medium.read(bytes, address);
        return bytes.flip();
    }

    /** Writes values from an element on, as the type that the dataset declares. */
    public void write(Dataset.Numeric dataset, long element, double... values) throws IOException {
        writeEach(
                address(dataset) + dataset.element().bytes * element,
                dataset.element(),
                values.length,
                i -> values[(int) i]);
    }

    /** Writes one value to so many elements. */
    public void fill(Dataset.Numeric dataset, long element, long count, double value) throws IOException {
        writeEach(address(dataset) + dataset.element().bytes * element, dataset.element(), count, i -> value);
    }

    /** Reads values of any declared type from an element on. */
    public double[] readDoubles(Dataset.Numeric dataset, long element, int count) throws IOException {
        Dataset.Element type = dataset.element();
        double[] values = new double[count];
        for (int done = 0; done < count; done += CHUNK) {
            int part = Math.min(CHUNK, count - done);
            type.decode(read(address(dataset) + type.bytes * (element + done), type.bytes * part), values, done, part);
        }
        return values;
    }

    void writeEach(long address, Dataset.Element type, long count, LongToDoubleFunction formula) throws IOException {
        ByteBuffer bytes = buffer(type.bytes * (int) Math.min(count, CHUNK));
        for (long done = 0; done < count; done += CHUNK) {
            bytes.clear();
            for (long i = done; i < Math.min(count, done + CHUNK); i++) {
                double value = formula.applyAsDouble(i);
                switch (type) {
                    case INT -> bytes.putInt((int) value);
                    case LONG -> bytes.putLong((long) value);
                    case DOUBLE -> bytes.putDouble(value);
                }
            }
            write(address + done * type.bytes, bytes.flip());
        }
    }

    synchronized void onCopy(LongConsumer listener) {
        copied = listener;
    }

    /** Writes bytes that were read from another file. */
    synchronized void copy(ByteBuffer bytes, long address) throws IOException {
        int length = bytes.remaining();
        write(address, bytes);
        copied.accept(length);
    }

    /** Copies bytes from another file. */
    synchronized void copy(Path source, long from, long address, long length) throws IOException {
        try (FileChannel in = FileChannel.open(source)) {

            long done = 0;
            while (done < length) {
                long moved = medium.copy(in, from + done, Math.min(length - done, WRITE_BEHIND), address + done);
                if (moved <= 0) {
                    throw new EOFException(source + " is cut short");
                }
                done += moved;
                copied.accept(moved);
            }
        }
    }

    public long size() throws IOException {
        return medium.size();
    }

    /** Where the HDF5 content ends. Readers ignore anything after it. */
    public long contentEnd() throws IOException {
        return medium.contentEnd();
    }

    public void truncate(long size) throws IOException {
        medium.truncate(size);
    }

    /** Waits until what was written is on the disk. */
    public void force() throws IOException {
        awaitForcing();
        medium.force();
    }

    /**
     * Counts bytes written and, every so often, has the disk start on them in the background. Left to itself, the system
     * would hold gigabytes back until the final {@link #force}.
     */
    public synchronized void wrote(long bytes) throws IOException {
        unforced += bytes;
        if (unforced > WRITE_BEHIND && forcing.isDone()) {
            awaitForcing();
            unforced = 0;
            forcing = new FutureTask<>(() -> {
                medium.force();
                return true;
            });
            new Thread(forcing, "trophsim-disk").start();
        }
    }

    /** The system reports a failed write once, so one that the background met must be passed on. */
    private synchronized void awaitForcing() throws IOException {
        try {
            forcing.get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        medium.close();
    }
}
