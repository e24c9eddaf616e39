package org.trophsim.simulator.internal.store;

import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * Writes a layout as an HDF5 file, in one pass. A dataset's header follows its values, and a group's header follows its members,
 * so every address is known when it is needed. The superblock, at the front, is written last.
 */
public final class Hdf5Writer {
    public static final int FORMAT_VERSION = 1;

    /** The signature, version 2 of the superblock, the sizes of an address and of a length, and no flags. */
    private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n', 2, 8, 8, 0};

    private static final int SUPERBLOCK_BYTES = 48;
    private static final int ALIGNMENT = 64;
    private static final int REFERENCE_BYTES = 16;

    private final DataFile file;
    private final TextHeap heap = new TextHeap();
    private long end = SUPERBLOCK_BYTES;

    private Hdf5Writer(DataFile file) {
        this.file = file;
    }

    /** Replaces the file at the path, and returns the address of each numeric dataset that is not in a deferred group. */
    public static Map<String, Long> write(ResultLayout layout, Path path) throws IOException {
        return write(layout, path, share -> {});
    }

    /** The same, telling of each share of the data as it is copied from other files. */
    public static Map<String, Long> write(ResultLayout layout, Path path, DoubleConsumer progress) throws IOException {
        Files.deleteIfExists(path);
        Map<String, Long> addresses = new HashMap<>();
        Medium disk =
                new Medium.OnDisk(FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
        try (DataFile file = new DataFile(new Gathering(disk), Map.of())) {
            double total = layout.bytes();
            file.onCopy(bytes -> progress.accept(bytes / total));
            new Hdf5Writer(file).root(layout, addresses);
        } catch (HdfException e) {
            throw new IOException(e);
        }
        return addresses;
    }

    private void root(ResultLayout layout, Map<String, Long> addresses) throws IOException {
        long root =
                append(ObjectHeader.ofGroup(members(layout, "", addresses), Map.of("format_version", FORMAT_VERSION)));
        heap.flush(file);
        // The four addresses are those of the base, of an extension, of the end of the file and of the root group.
        file.write(
                0,
                ObjectHeader.withChecksum(DataFile.buffer(SUPERBLOCK_BYTES)
                        .put(SIGNATURE)
                        .putLong(0)
                        .putLong(ObjectHeader.NOWHERE)
                        .putLong(end)
                        .putLong(root)));
    }

    /** Writes the members of the group at a path that is empty or ends in a slash, and gives the address of each. */
    private Map<String, Long> members(ResultLayout layout, String group, Map<String, Long> addresses)
            throws IOException {
        Map<String, Long> members = new LinkedHashMap<>();
        Map.Entry<String, ResultLayout.Leaf> next = layout.leaves.ceilingEntry(group);
        while (next != null && next.getKey().startsWith(group)) {
            String path = next.getKey();
            int slash = path.indexOf('/', group.length());
            if (slash < 0) {
                members.put(path.substring(group.length()), append(leaf(layout, path, next.getValue(), addresses)));
                next = layout.leaves.higherEntry(path);
            } else {
                Map<String, Long> inner = members(layout, path.substring(0, slash + 1), addresses);
                members.put(path.substring(group.length(), slash), append(ObjectHeader.ofGroup(inner, Map.of())));
                // The character that follows the slash in Unicode is the digit zero.
                next = layout.leaves.ceilingEntry(path.substring(0, slash) + "0");
            }
        }
        return members;
    }

    /** Writes what a leaf holds, and gives its header. */
    private ByteBuffer leaf(ResultLayout layout, String path, ResultLayout.Leaf leaf, Map<String, Long> addresses)
            throws IOException {
        if (leaf instanceof ResultLayout.Deferred deferred) {
            return ObjectHeader.ofGroup(members(deferred.group().get(), "", new HashMap<>()), Map.of());
        }
        Map<String, Object> attributes = layout.attributes.getOrDefault(path, Map.of());
        if (leaf instanceof ResultLayout.Numeric numeric) {
            long address = (end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
            end = address + numeric.bytes();
            addresses.put(path, address);
            numeric.content().write(file, address);
            return ObjectHeader.ofDataset(
                    EncodedValue.typeOf(numeric.type()), numeric.shape(), address, end - address, attributes);
        }
        Object content = ((ResultLayout.Small) leaf).value();
        EncodedValue value = content instanceof String[] texts ? references(texts) : EncodedValue.of(content);
        long address = append(ByteBuffer.wrap(value.data()));
        return ObjectHeader.ofDataset(value.type(), value.shape(), address, value.data().length, attributes);
    }

    /**
     * Puts strings in the heap, and so gives them a variable length. On reading a list of fixed length the netCDF library, up to
     * version 4.9.0, makes room for one string and overruns it with the rest.
     */
    private EncodedValue references(String[] texts) throws IOException {
        byte[] data = new byte[Math.multiplyExact(REFERENCE_BYTES, texts.length)];
        ByteBuffer references = DataFile.buffer(data);
        for (String text : texts) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            end = heap.makeRoom(file, bytes.length, end);
            references.putInt(bytes.length).putLong(heap.address()).putInt(heap.add(bytes));
        }
        return new EncodedValue(EncodedValue.VARIABLE_TEXT, new long[] {texts.length}, data);
    }

    /** Writes bytes at the end of the file, and gives their address. */
    private long append(ByteBuffer bytes) throws IOException {
        long address = end;
        end += bytes.remaining();
        file.write(address, bytes);
        return address;
    }
}
