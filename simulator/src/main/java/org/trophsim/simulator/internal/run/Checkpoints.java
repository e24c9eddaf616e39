package org.trophsim.simulator.internal.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.trophsim.integrators.internal.state.Snapshot;
import org.trophsim.simulator.internal.store.DataFile;

/**
 * What it takes to resume a run, kept after the end of the HDF5 content, where readers do not look, and cut off when the
 * run is complete.
 *
 * <p>After a header comes a byte for each block that says whether it is finished, and then two slots for each block. They
 * are written in turn and carry a checksum, so a kill in the middle of a write leaves the other one whole.
 */
final class Checkpoints {
    private static final long MAGIC = 0x74726f7068636b31L;
    private static final int HEADER = 32;
    private static final int SLOT_HEADER = 16;

    private final DataFile file;
    private final long start;
    private final int width;
    private final int blocks;
    private final int stateBytes;

    private Checkpoints(DataFile file, long start, int width, int blocks, int stateBytes) {
        this.file = file;
        this.start = start;
        this.width = width;
        this.blocks = blocks;
        this.stateBytes = stateBytes;
    }

    static Checkpoints create(DataFile file, int width, int blocks, int stateBytes) throws IOException {
        long start = file.contentEnd();
        file.write(start + HEADER + blocks, DataFile.buffer(1));
        file.write(
                start,
                DataFile.buffer(HEADER)
                        .putLong(MAGIC)
                        .putLong(width)
                        .putLong(blocks)
                        .putLong(stateBytes)
                        .flip());
        return new Checkpoints(file, start, width, blocks, stateBytes);
    }

    static Optional<Checkpoints> find(DataFile file) throws IOException {
        if (file.size() < 2 * HEADER) {
            return Optional.empty();
        }
        long start = file.contentEnd();
        if (start <= 0 || start > file.size() - HEADER) {
            return Optional.empty();
        }
        ByteBuffer header = file.read(start, HEADER);
        return header.getLong() == MAGIC
                ? Optional.of(new Checkpoints(
                        file, start, (int) header.getLong(), (int) header.getLong(), (int) header.getLong()))
                : Optional.empty();
    }

    /** Replicates to a block. A resumed run keeps it, whatever its number of threads. */
    int width() {
        return width;
    }

    int blocks() {
        return blocks;
    }

    boolean finished(int block) throws IOException {
        return file.read(start + HEADER + block, 1).get() != 0;
    }

    void finish(int block) throws IOException {
        file.write(start + HEADER + block, ByteBuffer.wrap(new byte[] {1}));
    }

    private long slot(int block, long number) {
        return start + HEADER + blocks + 1 + (2L * block + number % 2) * (SLOT_HEADER + stateBytes);
    }

    /** Saves a block's state under a number that counts up from 1. */
    void save(int block, long number, Consumer<Snapshot> state) throws IOException {
        ByteBuffer bytes = DataFile.buffer(SLOT_HEADER + stateBytes).putLong(0).putLong(number);
        state.accept(Snapshot.saving(bytes));
        file.write(slot(block, number), bytes.putLong(0, checksum(bytes)).clear());
    }

    /** Restores a block's latest whole state and returns its number, or zero if there is none. */
    long restore(int block, Consumer<Snapshot> state) throws IOException {
        ByteBuffer latest = null;
        for (int side = 0; side < 2; side++) {
            if (slot(block, side) + SLOT_HEADER + stateBytes <= file.size()) {
                ByteBuffer bytes = file.read(slot(block, side), SLOT_HEADER + stateBytes);
                if (bytes.getLong(8) > (latest == null ? 0 : latest.getLong(8))
                        && bytes.getLong(0) == checksum(bytes)) {
                    latest = bytes;
                }
            }
        }
        if (latest == null) {
            return 0;
        }
        state.accept(Snapshot.restoring(latest.position(SLOT_HEADER)));
        return latest.getLong(8);
    }

    private static long checksum(ByteBuffer slot) {
        CRC32C sum = new CRC32C();
        sum.update(slot.slice(8, slot.capacity() - 8));
        return sum.getValue();
    }

    void remove() throws IOException {
        file.truncate(start);
    }
}
