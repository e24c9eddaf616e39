package org.trophsim.integrators.internal.state;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Saves state to a buffer, restores it, or measures it. An object lists its fields once, in one method that serves
 * all three, so saving and restoring cannot drift apart.
 */
public final class Snapshot {
    private final @Nullable ByteBuffer buffer;
    private final boolean restoring;
    private long size;

    private Snapshot(@Nullable ByteBuffer buffer, boolean restoring) {
        this.buffer = buffer;
        this.restoring = restoring;
    }

    public static Snapshot saving(ByteBuffer buffer) {
        return new Snapshot(buffer, false);
    }

    public static Snapshot restoring(ByteBuffer buffer) {
        return new Snapshot(buffer, true);
    }

    public static Snapshot measuring() {
        return new Snapshot(null, false);
    }

    /** Bytes exchanged so far. */
    public long size() {
        return size;
    }

    public long exchange(long value) {
        size += Long.BYTES;
        if (buffer == null) {
            return value;
        }
        if (restoring) {
            return buffer.getLong();
        }
        buffer.putLong(value);
        return value;
    }

    public int exchange(int value) {
        return (int) exchange((long) value);
    }

    public boolean exchange(boolean value) {
        return exchange(value ? 1 : 0) != 0;
    }

    public double exchange(double value) {
        return Double.longBitsToDouble(exchange(Double.doubleToRawLongBits(value)));
    }

    public void exchange(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = exchange(values[i]);
        }
    }

    public void exchange(long[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = exchange(values[i]);
        }
    }
}
