package org.trophsim.simulator.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/**
 * A new file that is written mostly from front to back. Small writes are gathered, since a call to the system for each would take
 * longer than all else. A long gap between two writes stays a hole in the file.
 */
final class Gathering implements Medium {
    private final Medium file;
    private final byte[] gathered = new byte[1 << 16];

    /** Where the gathered bytes belong. The file has nothing yet from here on, so the zeros between them overwrite nothing. */
    private long start;

    private int length;

    Gathering(Medium file) {
        this.file = file;
    }

    @Override
    public synchronized void write(ByteBuffer bytes, long position) throws IOException {
        int count = bytes.remaining();
        if (position < start || position + count > start + gathered.length) {
            flush();
            if (position < start || count > gathered.length) {
                file.write(bytes, position);
                start = Math.max(start, position + count);
                return;
            }
            start = position;
        }
        int offset = (int) (position - start);
        bytes.get(gathered, offset, count);
        length = Math.max(length, offset + count);
    }

    /** Writes what has been gathered, and gives the file, which is then up to date. */
    private synchronized Medium flush() throws IOException {
        file.write(ByteBuffer.wrap(gathered, 0, length), start);
        Arrays.fill(gathered, 0, length, (byte) 0);
        start += length;
        length = 0;
        return file;
    }

    @Override
    public void read(ByteBuffer bytes, long position) throws IOException {
        flush().read(bytes, position);
    }

    @Override
    public synchronized long copy(FileChannel source, long from, long count, long position) throws IOException {
        long moved = flush().copy(source, from, count, position);
        start = Math.max(start, position + moved);
        return moved;
    }

    @Override
    public long size() throws IOException {
        return flush().size();
    }

    @Override
    public long contentEnd() throws IOException {
        return flush().contentEnd();
    }

    @Override
    public void truncate(long size) throws IOException {
        flush().truncate(size);
    }

    @Override
    public void force() throws IOException {
        flush().force();
    }

    @Override
    public void close() throws IOException {
        try (file) {
            flush();
        }
    }
}
