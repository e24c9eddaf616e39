package org.trophsim.simulator.internal.store;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.DataSpace;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A scalar or an attribute, as HDF5 stores it.
 *
 * @param type the body of the datatype message
 */
record EncodedValue(byte[] type, long[] shape, byte[] data) {
    /** A UTF-8 string of variable length, whose reference takes 16 bytes, made of unsigned bytes. */
    static final byte[] VARIABLE_TEXT = {0x19, 1, 1, 0, 16, 0, 0, 0, 0x10, 0, 0, 0, 1, 0, 0, 0, 0, 0, 8, 0};

    /** A UTF-8 string that ends in a zero. Its size follows. */
    private static final byte[] FIXED_TEXT = {0x13, 0x10, 0, 0};

    // These are little-endian. Each has its class and flags, its size, and then where its bits lie.
    private static final byte[] INT = {0x10, 8, 0, 0, 4, 0, 0, 0, 0, 0, 32, 0};
    private static final byte[] LONG = {0x10, 8, 0, 0, 8, 0, 0, 0, 0, 0, 64, 0};
    private static final byte[] DOUBLE = {0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, -1, 3, 0, 0};

    private static final long[] SCALAR = {};

    static byte[] typeOf(Dataset.Element element) {
        return switch (element) {
            case INT -> INT;
            case LONG -> LONG;
            case DOUBLE -> DOUBLE;
        };
    }

    static EncodedValue of(Object value) {
        if (value instanceof String text) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            int size = bytes.length + 1;
            return new EncodedValue(
                    DataFile.buffer(8).put(FIXED_TEXT).putInt(size).array(), SCALAR, Arrays.copyOf(bytes, size));
        }
        if (value instanceof Integer whole) {
            return new EncodedValue(
                    INT, SCALAR, DataFile.buffer(4).putInt(whole).array());
        }
        if (value instanceof Long whole) {
            return new EncodedValue(
                    LONG, SCALAR, DataFile.buffer(8).putLong(whole).array());
        }
        if (value instanceof Double real) {
            return new EncodedValue(
                    DOUBLE, SCALAR, DataFile.buffer(8).putDouble(real).array());
        }
        if (value instanceof int[] wholes) {
            byte[] data = new byte[4 * wholes.length];
            DataFile.buffer(data).asIntBuffer().put(wholes);
            return new EncodedValue(INT, new long[] {wholes.length}, data);
        }
        return foreign(value);
    }

    /** Another program may have added a value of any type to a file that is being copied. */
    private static EncodedValue foreign(Object value) {
        DataType type = DataType.fromObject(value);
        return new EncodedValue(
                contentOf(type.toBuffer()),
                Arrays.stream(DataSpace.fromObject(value).getDimensions())
                        .asLongStream()
                        .toArray(),
                contentOf(type.encodeData(value)));
    }

    private static byte[] contentOf(ByteBuffer encoded) {
        byte[] content = new byte[encoded.capacity()];
        encoded.clear().get(content);
        return content;
    }
}
