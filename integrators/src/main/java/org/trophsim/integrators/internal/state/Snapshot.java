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

    /** Whether values are being read back, so that whatever was derived from the old ones is out of date. */
    public boolean restoring() {
        return restoring;
    }

    /** Bytes included so far. */
    public long size() {
        return size;
    }

    public long include(long value) {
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

    public int include(int value) {
        return (int) include((long) value);
    }

    public boolean include(boolean value) {
        return include(value ? 1 : 0) != 0;
    }

    public double include(double value) {
        return Double.longBitsToDouble(include(Double.doubleToRawLongBits(value)));
    }

    public void include(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = include(values[i]);
        }
    }

    public void include(long[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = include(values[i]);
        }
    }
}
