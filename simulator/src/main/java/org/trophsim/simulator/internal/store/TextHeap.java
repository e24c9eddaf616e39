package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * The global heap of a file that is being written, where HDF5 keeps strings of variable length. It is a series of collections,
 * which the datasets share because the format allows none under 4 kB.
 */
final class TextHeap {
    private static final int SMALLEST_COLLECTION = 4096;

    /** The size of a collection's header, and also of an object's. */
    private static final int HEADER = 16;

    private static final int VERSION = 1;

    private ByteBuffer collection = DataFile.buffer(0);
    private long address;
    private int objects;

    /** If a string of this length does not fit, begins a collection at the end of the file. Returns the end, new or not. */
    long makeRoom(DataFile file, int length, long end) throws IOException {
        if (HEADER + padded(length) <= collection.remaining()) {
            return end;
        }
        flush(file);
        int size = Math.max(SMALLEST_COLLECTION, 2 * HEADER + padded(length));
        collection = DataFile.buffer(size)
                .put("GCOL".getBytes(StandardCharsets.US_ASCII))
                .putInt(VERSION)
                .putLong(size);
        address = end;
        objects = 0;
        return end + size;
    }

    /** The address of the collection that takes the next string. */
    long address() {
        return address;
    }

    /** Adds a string for which there is room, and returns its index in the collection. */
    int add(byte[] text) {
        int next = collection.position() + HEADER + padded(text.length);
        // The index has two bytes. The count of references and the reserved bytes after it are zero.
        collection.putLong(++objects).putLong(text.length).put(text).position(next);
        return objects;
    }

    /** Writes the current collection. Its free space is an object with the index zero, if there is room for its header. */
    void flush(DataFile file) throws IOException {
        if (collection.remaining() >= HEADER) {
            collection.putLong(collection.position() + Long.BYTES, collection.remaining());
        }
        file.write(address, collection.duplicate().clear());
    }

    private static int padded(int length) {
        return (length + 7) & -8;
    }
}
