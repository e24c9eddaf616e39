package org.trophsim.simulator.internal.store;

import io.jhdf.checksum.JenkinsLookup3HashLittle;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Encodes the header of a group or of a contiguous dataset, as a version 2 object header of the HDF5 file format. */
final class ObjectHeader {
    /** The address of something that does not exist. */
    static final long NOWHERE = -1;

    /** The signature, the version, and the flag which says that the length of the messages takes four bytes. */
    private static final byte[] PREFIX = {'O', 'H', 'D', 'R', 2, 2};

    private static final int DATASPACE = 1;
    private static final int LINK_INFO = 2;
    private static final int DATATYPE = 3;
    private static final int FILL_VALUE = 5;
    private static final int LINK = 6;
    private static final int DATA_LAYOUT = 8;
    private static final int GROUP_INFO = 10;
    private static final int ATTRIBUTE = 12;
    private static final int ATTRIBUTE_INFO = 21;

    private static final int LONGEST_MESSAGE = 0xffff;
    private static final byte UTF_8 = 1;

    /** Version 3, with the HDF5 library's own defaults: allocate late, and fill only if a value is set. */
    private static final byte[] DEFAULT_FILL = {3, 0b1010};

    /** Version 3, and the class of layout. */
    private static final byte[] CONTIGUOUS = {3, 1};

    private ByteBuffer bytes = DataFile.buffer(256).put(PREFIX).putInt(0);

    private ObjectHeader() {}

    /** The type is the body of a datatype message, and the data take so many bytes from the address on. */
    static ByteBuffer ofDataset(byte[] type, long[] shape, long address, long size, Map<String, Object> attributes) {
        ObjectHeader header = new ObjectHeader();
        byte[] space = dataspace(shape);
        header.message(DATATYPE, type.length).put(type);
        header.message(DATASPACE, space.length).put(space);
        header.message(FILL_VALUE, DEFAULT_FILL.length).put(DEFAULT_FILL);
        header.message(DATA_LAYOUT, 18).put(CONTIGUOUS).putLong(address).putLong(size);
        return header.finish(attributes);
    }

    /** Each member is given by its name and the address of its header. */
    static ByteBuffer ofGroup(Map<String, Long> members, Map<String, Object> attributes) {
        ObjectHeader header = new ObjectHeader();
        header.message(GROUP_INFO, 2).putShort((short) 0);
        header.keptInHeader(LINK_INFO);
        members.forEach(header::link);
        return header.finish(attributes);
    }

    /** Begins a message, and gives the buffer with room for its body and for the header's checksum. */
    private ByteBuffer message(int type, int length) {
        if (length > LONGEST_MESSAGE) {
            throw new IllegalArgumentException("A name or an attribute is too long for HDF5");
        }
        if (bytes.remaining() < length + 8) {
            bytes = DataFile.buffer(2 * bytes.capacity() + length).put(bytes.flip());
        }
        return bytes.put((byte) type).putShort((short) length).put((byte) 0);
    }

    /** Says that the links or the attributes have neither a heap nor an index. */
    private void keptInHeader(int type) {
        message(type, 18).putShort((short) 0).putLong(NOWHERE).putLong(NOWHERE);
    }

    /** A hard link of version 1. Its flags say that it names its encoding, and whether the name's length takes a second byte. */
    private void link(String name, long address) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("A dataset or a group has no name");
        }
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        int wide = text.length > 0xff ? 1 : 0;
        ByteBuffer body = message(LINK, 12 + wide + text.length);
        body.put((byte) 1).put((byte) (0x10 + wide)).put(UTF_8).put((byte) text.length);
        if (wide == 1) {
            body.put((byte) (text.length >> 8));
        }
        body.put(text).putLong(address);
    }

    /** An attribute of version 3, whose name ends in a zero. */
    private void attribute(String name, Object content) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        EncodedValue value = EncodedValue.of(content);
        byte[] space = dataspace(value.shape());
        message(ATTRIBUTE, 10 + text.length + value.type().length + space.length + value.data().length)
                .putShort((short) 3)
                .putShort((short) (text.length + 1))
                .putShort((short) value.type().length)
                .putShort((short) space.length)
                .put(UTF_8)
                .put(text)
                .put((byte) 0)
                .put(value.type())
                .put(space)
                .put(value.data());
    }

    /** Version 2, with the rank, no flags, and whether it is an array rather than a scalar. */
    private static byte[] dataspace(long[] shape) {
        byte[] body = new byte[4 + Long.BYTES * shape.length];
        ByteBuffer space = DataFile.buffer(body);
        space.put((byte) 2).put((byte) shape.length).put((byte) 0).put((byte) Math.min(1, shape.length));
        for (long length : shape) {
            space.putLong(length);
        }
        return body;
    }

    private ByteBuffer finish(Map<String, Object> attributes) {
        if (!attributes.isEmpty()) {
            keptInHeader(ATTRIBUTE_INFO);
            attributes.forEach(this::attribute);
        }
        return withChecksum(bytes.putInt(PREFIX.length, bytes.position() - PREFIX.length - Integer.BYTES));
    }

    /** Appends the checksum of what has been put, and makes the buffer ready to be written. */
    static ByteBuffer withChecksum(ByteBuffer bytes) {
        byte[] content = new byte[bytes.position()];
        return bytes.get(0, content)
                .putInt(JenkinsLookup3HashLittle.hash(content))
                .flip();
    }
}
